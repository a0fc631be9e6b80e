//! The meaning of each instruction, but for jumps and calls.

use kerbo_ksm::program::{Constant, Label, Storage, Trigger};
use kerbo_runtime::vm::machine::Control;
use kerbo_runtime::vm::tables::api;
use kerbo_runtime::vm::value::Value;

use super::stack::{Item, as_callable};
use super::{Lifter, Opcode, Result, misshapen, scopes};
use crate::ir::{Exit, Op, ValueId, intrinsic};
use crate::lower::builder::Branching;

impl Lifter<'_> {
    pub(super) fn instruction(&mut self) -> Result<()> {
        let span = self.span();
        match self.code[self.address] {
            Opcode::Label(_) | Opcode::Nop => {}
            Opcode::Push(constant) => {
                let item = self.constant(constant);
                self.stack.push(item);
            }
            Opcode::PushName(_) => self.stack.push(Item::Name(self.address)),
            Opcode::PushAddress(label) => self.stack.push(Item::Address(*label)),
            Opcode::PushDelegate(label) => {
                let delegate = self.close_over(*label)?;
                self.push(delegate);
            }
            Opcode::Pop => drop(self.pop_value()?),
            Opcode::Dup => {
                let top = self.pop()?;
                self.stack.extend([top.clone(), top]);
            }
            Opcode::Swap => {
                let reversed = [self.pop()?, self.pop()?];
                self.stack.extend(reversed);
            }
            Opcode::Eval => {
                let value = self.pop_value()?;
                self.push(value);
            }

            Opcode::Store(storage, name) => self.store(*storage, name)?,
            Opcode::Unset => self.unset()?,
            Opcode::Exists => {
                let exists = self.exists()?;
                self.push(exists);
            }
            Opcode::PushScope { .. } => {
                let inner = self.outline.place(self.address + 1);
                if let Some(scope) = inner.and_then(|place| place.scope) {
                    self.builder.emit(Op::EnterScope(scopes::id_of(scope)), &[]);
                }
            }
            Opcode::PopScope(count) => {
                if self.outline.after_closing(self.place, *count).is_none() {
                    self.fail(
                        "BREAK cannot leave a loop that is outside its function",
                        "return a value that tells the loop to stop",
                    );
                }
            }

            Opcode::GetMember(name) => {
                let object = self.pop_value()?;
                let name = self.name(name);
                let value = self.builder.get_suffix(&mut self.locals, &name, object);
                self.push(value);
            }
            Opcode::GetMethod(_) => {
                let object = self.pop_value()?;
                let address = self.address;
                self.stack.push(Item::Method { object, address });
            }
            Opcode::SetMember(name) => {
                let operands = self.pop_values(2)?;
                let cache = self.builder.cache(name);
                self.builder.emit_at(span, Op::SetSuffix(cache), &operands);
            }
            Opcode::GetIndex => self.index(false)?,
            Opcode::SetIndex => self.index(true)?,

            Opcode::Binary(operator) => self.operate(Op::Binary(*operator), 2)?,
            Opcode::Negate => self.operate(Op::Negate, 1)?,
            Opcode::ToBoolean => self.begin_toggle()?,
            Opcode::Not => {
                self.prepay(|next| matches!(next, Opcode::Branch(..)));
                let value = self.pop_value()?;
                let truth = self.builder.emit_at(span, Op::Truth, &[value]);
                let opposite = self.builder.emit(Op::Not, &[truth]);
                self.push(opposite);
            }

            Opcode::Jump(label) => self.jump(*label)?,
            Opcode::Branch(wanted, label) => self.branch(*wanted, *label)?,
            Opcode::Call(callee) => self.call(callee)?,
            Opcode::Return(_) => {
                let value = self.pop_value()?;
                self.builder.leave(Exit::Return(value));
                self.flow.is_reached = false;
            }
            Opcode::ArgBottom => self.refuse_surplus_arguments()?,
            Opcode::TestArgBottom if self.stack.is_empty() => {
                let position = self.advance_argument();
                self.stack.push(Item::ArgumentTest { position });
            }

            Opcode::AddTrigger(Trigger::Script) => {
                let entry = self.pop_address()?;
                let check = self.close_over(entry)?;
                self.builder.call_builtin(span, intrinsic::ARM, &[check]);
            }
            Opcode::AddTrigger(Trigger::Control) => self.note_control(true)?,
            Opcode::RemoveTrigger => self.note_control(false)?,
            Opcode::Wait => {
                let seconds = self.pop_value()?;
                self.builder.call_builtin(span, intrinsic::WAIT, &[seconds]);
            }
            Opcode::TestArgBottom | Opcode::TestCancelled => return Err(misshapen()),
        }
        Ok(())
    }

    fn constant(&mut self, constant: &Constant) -> Item {
        Item::Value(match constant {
            Constant::Null => return Item::Null,
            Constant::Marker => return Item::Marker,
            Constant::Boolean(truth) => self.builder.constant(Value::boolean(*truth)),
            // No script can see the sign of a zero.
            Constant::Number(number) => self.builder.constant(Value::number(number + 0.0)),
            Constant::Text(text) => self.builder.text(text),
        })
    }

    fn operate(&mut self, op: Op, count: usize) -> Result<()> {
        let operands = self.pop_values(count)?;
        let result = self.builder.emit_at(self.span(), op, &operands);
        self.push(result);
        Ok(())
    }

    /// Only TOGGLE compiles to `bool`.
    fn begin_toggle(&mut self) -> Result<()> {
        if let Some(&Item::Name(address)) = self.stack.last() {
            self.stack.pop();
            let name = self.name_at(address);
            let value = self.with_variables(|variables| variables.read_for_toggle(&name));
            self.push(value);
        }
        self.operate(Op::Truth, 1)
    }

    fn index(&mut self, is_write: bool) -> Result<()> {
        let mut operands = self.pop_values(2 + usize::from(is_write))?;
        let key = self.constant_text(operands[1]);
        let op = match key.map(|key| self.builder.cache(&key)) {
            Some(cache) if is_write => Op::SetKey(cache),
            Some(cache) => Op::GetKey(cache),
            None if is_write => Op::SetIndex,
            None => Op::GetIndex,
        };
        if matches!(op, Op::SetKey(_) | Op::GetKey(_)) {
            operands.remove(1);
        }
        let result = self.builder.emit_at(self.span(), op, &operands);
        if !is_write {
            self.push(result);
        }
        Ok(())
    }

    fn store(&mut self, storage: Storage, name: &str) -> Result<()> {
        let name = self.name(name);
        let callable = as_callable(&name);
        let value = match self.stack.pop() {
            None => self.take_argument(&name.text),
            // The runtime does the work of the routine that stands for a released lock.
            Some(Item::Address(_)) if callable.is_some() => self.builder.constant(Value::UNLOCKED),
            Some(item) => self.read(item)?,
        };
        let op = self.builder.current.function[value].op;
        if callable.is_some() && !matches!(op, Op::NewDelegate(_) | Op::Constant(Value::UNLOCKED)) {
            return Err(misshapen());
        }
        let declares = matches!(storage, Storage::Local | Storage::Global);
        self.with_variables(|variables| match &callable {
            Some(name) if declares => variables.declare_callable(name, value),
            Some(name) => {
                let places = variables.names.callable(name, variables.locals);
                variables.write_callable(&name.text, &places, value);
            }
            None if declares => variables.declare(&name, value),
            None => variables.write(&name, value),
        });
        Ok(())
    }

    fn take_argument(&mut self, parameter: &str) -> ValueId {
        let position = self.advance_argument();
        let is_given = self.builder.emit(Op::HasArgument, &[position]);
        let span = self.span();
        self.only_if(is_given, false, |lifter| {
            lifter.builder.too_few_arguments(span, parameter);
        });
        self.builder.emit(Op::Argument, &[position])
    }

    fn refuse_surplus_arguments(&mut self) -> Result<()> {
        if !self.stack.is_empty() {
            return Err(misshapen());
        }
        let span = self.span();
        self.builder
            .refuse_surplus_arguments(span, self.next_argument);
        Ok(())
    }

    fn unset(&mut self) -> Result<()> {
        match self.pop()? {
            Item::Name(address) => {
                let name = self.name_at(address);
                self.with_variables(|variables| variables.unset(&name));
            }
            Item::Null => self.fail(
                "UNSET ALL does not work in kOS",
                "unset each variable by name",
            ),
            // The name was that of a function or lock, and this is its result.
            other => drop(self.read(other)?),
        }
        Ok(())
    }

    fn exists(&mut self) -> Result<ValueId> {
        let address = match self.pop()? {
            Item::Name(address) => address,
            other => {
                self.read(other)?;
                return Ok(self.builder.constant(Value::FALSE));
            }
        };
        let name = self.name_at(address);
        if api::variable(&name.text).is_some() {
            return Ok(self.builder.constant(Value::TRUE));
        }
        let found = self.with_variables(|variables| match as_callable(&name) {
            Some(callable) => variables.find_callable(&callable),
            None => variables.find(&name),
        });
        Ok(self.builder.emit(Op::IsPresent, &[found]))
    }

    fn pop_address(&mut self) -> Result<Label> {
        match self.pop()? {
            Item::Address(label) => Ok(label),
            _ => Err(misshapen()),
        }
    }

    /// A delegate of the routine at `entry`, which sees the current scope.
    fn close_over(&mut self, entry: Label) -> Result<ValueId> {
        let entry = self.outline.address_of(entry)?;
        let &function = self.functions.get(&entry).ok_or_else(misshapen)?;
        // The routine's code finds its frames by the scope that it was outlined in.
        if self.outline.place(entry).map(|place| place.scope) != Some(self.place.scope) {
            return Err(misshapen());
        }
        let environment = match self.place.scope.map(scopes::id_of) {
            Some(scope) => self.builder.emit(Op::ScopeEnvironment(scope), &[]),
            None => self.builder.constant(Value::ZERO),
        };
        Ok(self.builder.emit(Op::NewDelegate(function), &[environment]))
    }

    /// The runtime has the triggers of controls built in. This only finds out which one is meant,
    /// from the variable that it sets, for the call that follows.
    fn note_control(&mut self, is_locked: bool) -> Result<()> {
        const LONGEST_TRIGGER: usize = 12;
        let entry = self.pop_address()?;
        let entry = self.outline.address_of(entry)?;
        let mut code = self.code[entry..].iter().take(LONGEST_TRIGGER);
        let control = code.find_map(|opcode| match opcode {
            Opcode::Store(Storage::Global, name) => Control::named(name),
            _ => None,
        });
        self.switched_control = Some((control.ok_or_else(misshapen)?, is_locked));
        Ok(())
    }
}
