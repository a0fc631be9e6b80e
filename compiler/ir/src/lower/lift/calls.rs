//! Calls, among them those of the built-ins that only the game's compiler calls.

use kerbo_ksm::program::{Callee, DEFAULT_OUTPUT, SWITCH_CONTROL};
use kerbo_runtime::vm::tables::api;
use kerbo_runtime::vm::value::Value;
use kerbo_sema::operations::{is_builtin_function, operands_before_names};

use super::stack::Item;
use super::{Lifter, Opcode, Result, misshapen};
use crate::ir::{Op, Operands, ValueId, intrinsic};
use crate::lower::cost::{RUN_SKIPPED, RUN_STATEMENT};

impl Lifter<'_> {
    pub(super) fn call(&mut self, callee: &Callee) -> Result<()> {
        // The game forgets the marker where a lock is indexed in the target of SET, or is unset.
        let arguments = match callee {
            Callee::Script(_) if self.stack.is_empty() => Vec::new(),
            _ => self.pop_arguments()?,
        };
        let result = match callee {
            Callee::Builtin(name) => self.call_builtin(name, arguments)?,
            Callee::Unknown(name) if is_builtin_function(name) => {
                self.call_builtin(name, arguments)?
            }
            Callee::Script(name) | Callee::Unknown(name) => {
                let arguments = self.read_all(arguments)?;
                let name = self.name(name);
                let expects_callable = matches!(callee, Callee::Script(_));
                self.with_variables(|variables| variables.call(&name, &arguments, expects_callable))
            }
            Callee::Indirect => self.call_indirect(arguments)?,
            Callee::Loader => self.run(arguments)?,
        };
        self.push(result);
        Ok(())
    }

    fn call_indirect(&mut self, mut items: Vec<Item>) -> Result<ValueId> {
        let callee = self.pop()?;
        if let Item::Method { object, address } = callee {
            items.insert(0, Item::Value(object));
            let operands = self.read_all(items)?;
            let mut name = self.name_at(address);
            name.span = self.span();
            return Ok(self.builder.call_suffix(&name, &operands));
        }
        items.insert(0, callee);
        let operands = self.read_all(items)?;
        Ok(self.builder.emit_at(self.span(), Op::CallValue, &operands))
    }

    fn run(&mut self, items: Vec<Item>) -> Result<ValueId> {
        self.prepay_pop();
        self.builder.charge(RUN_SKIPPED - RUN_STATEMENT);
        let operands = self.read_all(items)?;
        let ([once, path, arguments @ ..], Item::Marker) = (&operands[..], self.pop()?) else {
            return Err(misshapen());
        };
        let span = self.span();
        self.builder
            .run_file(span, [*path, *once], arguments.into());
        Ok(self.builder.constant(Value::ZERO))
    }

    fn prepay_pop(&mut self) {
        self.prepay(|next| *next == Opcode::Pop);
    }

    fn call_builtin(&mut self, name: &str, mut items: Vec<Item>) -> Result<ValueId> {
        let span = self.span();
        // The runtime's own functions trust their operands, so no file may name one.
        if name.starts_with('(') {
            return Err(misshapen());
        }
        match name {
            "load" => return self.compile(items),
            "run" => {
                self.fail(
                    "RUN … ON does not work in kOS",
                    "send the other processor a message",
                );
                return Ok(self.builder.constant(Value::ZERO));
            }
            "makebuiltindelegate" => return self.builtin_delegate(items),
            SWITCH_CONTROL if let Some((control, is_locked)) = self.switched_control.take() => {
                self.prepay_pop();
                let function = if is_locked {
                    intrinsic::LOCK_CONTROL
                } else {
                    intrinsic::UNLOCK_CONTROL
                };
                let control = Value::number(f64::from(control as u8));
                let control = self.builder.constant(control);
                return Ok(self.builder.call_builtin(span, function, &[control]));
            }
            // The retired commands are given more than is written.
            "rename_file_deprecated" | "rename_volume_deprecated" if !items.is_empty() => {
                items.remove(0);
            }
            "delete_deprecated" => items.retain(|item| *item != Item::Null),
            _ => {}
        }
        let names = items.split_off(operands_before_names(name).min(items.len()));
        let mut arguments = self.read_all(items)?;
        arguments.extend(self.read_file_names(names)?);
        Ok(self.builder.call_builtin(span, name, &arguments))
    }

    fn builtin_delegate(&mut self, items: Vec<Item>) -> Result<ValueId> {
        let arguments = self.read_all(items)?;
        let name = match arguments[..] {
            [name] => self.constant_text(name),
            _ => None,
        };
        let span = self.span();
        Ok(match name {
            Some(name) if !name.starts_with('(') => {
                self.builder
                    .call_builtin(span, intrinsic::BUILTIN_DELEGATE, &arguments)
            }
            _ => self
                .builder
                .call_builtin(span, "makebuiltindelegate", &arguments),
        })
    }

    /// COMPILE calls `load` with the source, a flag and the output.
    fn compile(&mut self, items: Vec<Item>) -> Result<ValueId> {
        let span = self.span();
        let Ok([source, _, output]) = <[Item; 3]>::try_from(items) else {
            return Ok(self.builder.call_builtin(span, "load", &[]));
        };
        self.prepay_pop();
        let mut names = self.read_file_names(vec![source, output])?;
        if self.constant_text(names[1]).as_deref() == Some(DEFAULT_OUTPUT) {
            names.pop();
        }
        Ok(self.builder.call_builtin(span, intrinsic::COMPILE, &names))
    }

    fn read_file_names(&mut self, items: Vec<Item>) -> Result<Operands> {
        let mut values = Operands::new();
        for item in items {
            let name = match item {
                Item::Name(address) => Some(self.name_at(address)),
                _ => None,
            };
            values.push(match name {
                Some(name) if api::variable(&name.text).is_none() => {
                    self.with_variables(|variables| variables.find_or_spell(&name))
                }
                _ => self.read(item)?,
            });
        }
        Ok(values)
    }
}
