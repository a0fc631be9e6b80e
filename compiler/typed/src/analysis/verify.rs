//! The verifier. In the blocks that can be reached:
//!
//! - each value is defined once, and each use is dominated by its definition or is of a constant;
//! - each instruction has the operand types and the result type that its operation takes;
//! - a jump's arguments fit its target's parameters, and a branch's targets have none;
//! - nothing jumps to an entry;
//! - no effect lies between a checkpoint and a guard or exit that uses it;
//! - a virtual cell is used only by checkpoints and other virtual cells.

use cranelift_entity::SecondaryMap;

use super::{Cfg, Dominators};
use crate::ir::{Block, Cell, Exit, Function, Op, Type, Value};

type Result = std::result::Result<(), String>;

pub fn verify(function: &Function) -> Result {
    let cfg = Cfg::new(function);
    if let Some(root) = function
        .roots()
        .find(|&root| !cfg.predecessors(root).is_empty())
    {
        return Err(format!("the entry {root} has a predecessor"));
    }
    let mut verifier = Verifier {
        function,
        dominators: Dominators::new(&cfg),
        homes: SecondaryMap::new(),
        usable: Vec::new(),
    };
    let mut usable_after = SecondaryMap::<Block, Vec<Value>>::new();
    for &block in &cfg.order {
        // A back edge has not been seen yet, so no checkpoint lasts into a loop.
        let incoming = cfg
            .predecessors(block)
            .iter()
            .map(|&from| usable_after[from].clone());
        let shared = incoming.reduce(|mut all, next| {
            all.retain(|state| next.contains(state));
            all
        });
        verifier.usable = shared.unwrap_or_default();
        verifier
            .block(block)
            .map_err(|fault| format!("{block}: {fault}"))?;
        usable_after[block] = std::mem::take(&mut verifier.usable);
    }
    Ok(())
}

struct Verifier<'a> {
    function: &'a Function,
    dominators: Dominators,
    /// The block of each value that has been seen so far.
    homes: SecondaryMap<Value, Option<Block>>,
    /// The checkpoints that no effect has followed.
    usable: Vec<Value>,
}

impl Verifier<'_> {
    fn block(&mut self, block: Block) -> Result {
        let data = &self.function[block];
        for &parameter in &data.parameters {
            self.define(parameter, block)?;
        }
        for &value in &data.instructions {
            let op = self.function[value].op;
            self.instruction(value, block)
                .map_err(|fault| format!("{op:?}: {fault}"))?;
            self.define(value, block)?;
        }
        self.uses(data.exit.operands(), block, false)?;
        let wanted = match data.exit {
            Exit::Jump(target, _) => self.types(&self.function[target].parameters),
            Exit::Branch {
                then, otherwise, ..
            } => {
                if [then, otherwise]
                    .iter()
                    .any(|&target| !self.function[target].parameters.is_empty())
                {
                    return Err("a target of the branch has parameters".to_owned());
                }
                vec![Type::Bool]
            }
            Exit::Return(_) => vec![Type::Value, Type::Int],
            Exit::Leave(_) => vec![Type::State],
            Exit::Unreachable => Vec::new(),
        };
        let given = self.types(data.exit.operands());
        if fit(&given, &wanted) {
            Ok(())
        } else {
            Err(format!("the exit has {given:?} for {wanted:?}"))
        }
    }

    fn types(&self, values: &[Value]) -> Vec<Type> {
        values
            .iter()
            .map(|&value| self.function[value].ty)
            .collect()
    }

    fn instruction(&mut self, value: Value, block: Block) -> Result {
        let instruction = &self.function[value];
        let takes_virtual = instruction.op.is_for_exit();
        self.uses(&instruction.operands, block, takes_virtual)?;
        let operands = self.types(&instruction.operands);
        if !is_well_typed(instruction.op, &operands, instruction.ty) {
            return Err(format!("{operands:?} cannot give {:?}", instruction.ty));
        }
        if instruction.op.has_effect() {
            self.usable.clear();
        }
        if instruction.ty == Type::State {
            self.usable.push(value);
        }
        Ok(())
    }

    fn define(&mut self, value: Value, block: Block) -> Result {
        match self.homes[value].replace(block) {
            Some(_) => Err("a value is defined twice".to_owned()),
            None => Ok(()),
        }
    }

    fn uses(&self, values: &[Value], block: Block, takes_virtual: bool) -> Result {
        for &value in values {
            let op = self.function[value].op;
            let is_defined =
                self.homes[value].is_some_and(|home| self.dominators.dominates(home, block));
            if !is_defined && !matches!(op, Op::Constant(_)) {
                return Err(format!("{op:?} is used where it has no value"));
            }
            if self.function[value].ty == Type::State && !self.usable.contains(&value) {
                return Err(format!("{op:?} is used after an effect"));
            }
            if matches!(op, Op::Virtual(_)) && !takes_virtual {
                return Err(format!("{op:?} escapes"));
            }
        }
        Ok(())
    }
}

fn fit(given: &[Type], wanted: &[Type]) -> bool {
    given.len() == wanted.len()
        && given
            .iter()
            .zip(wanted)
            .all(|(given, &wanted)| given.fits(wanted))
}

fn is_well_typed(op: Op, operands: &[Type], result: Type) -> bool {
    use Type::{Address, Bool, Float, Int, List, Nothing, Number, State};
    let takes = |wanted: &[Type], gives: Type| fit(operands, wanted) && result == gives;
    let is_tested = |tested: Type, ty: Type| {
        (tested == Type::Value && ty.is_testable()) || (tested.is_float() && ty == Number)
    };
    let are_values = |types: &[Type]| types.iter().all(|&ty| ty == Type::Value);
    let are_floats = operands.iter().all(|ty| ty.is_float());
    match (op, operands) {
        (Op::Box, &[unboxed]) => {
            (unboxed.is_testable() || unboxed == Float) && result == Type::Value
        }
        (Op::Unbox, &[Type::Value]) => result.is_testable() || result == Float,
        (Op::Assume, &[tested]) => is_tested(tested, result) || tested == result,
        (Op::Copy, &[original]) => original.fits(result),
        (Op::Reinterpret, &[word]) => [word, result]
            .iter()
            .all(|ty| matches!(ty, Type::Value | Int | Address)),
        (Op::Is(ty), &[tested]) => is_tested(tested, ty) && result == Bool,
        (Op::IsNull, &[address]) => {
            (address == Address || address.tag().is_some()) && result == Bool
        }
        (Op::CheckClass(_), _) => takes(&[Type::Object, State], Type::Object),
        (Op::IsClass(_), _) => takes(&[Type::Object], Bool),
        (Op::IsPresent, _) => takes(&[Type::Value], Bool),
        (Op::Checkpoint(_), [Int, live @ ..]) => are_values(live) && result == State,
        (Op::ShowOnExit, _) => takes(&[Int, State], State),
        (Op::Show, _) => takes(&[Int], Nothing),
        (Op::CheckKey(_), _) => takes(&[Type::Lexicon, State], Address),
        (Op::Guard, _) => takes(&[Bool, State], Nothing),
        (Op::Check, &[tested, State]) => is_tested(tested, result),
        (Op::CheckNotNull, &[address, State]) => address == result,
        (Op::CheckIndex, _) => takes(&[Int, Int, State], Int),
        (Op::CheckInteger, _) => takes(&[Number, State], Int),
        (Op::CheckNarrow, _) => takes(&[Int, State], Int),
        (Op::Add | Op::Subtract | Op::Multiply | Op::Remainder | Op::Min | Op::Max, _) => {
            takes(&[Int, Int], Int) || takes(&[Float, Float], Float)
        }
        (Op::Negate | Op::Abs, _) => takes(&[Int], Int) || takes(&[Float], Float),
        (Op::Divide, _) => takes(&[Float, Float], Float),
        (Op::MultiplyAdd, _) => takes(&[Float; 3], Float),
        (Op::Sqrt | Op::Floor | Op::Ceiling | Op::Round | Op::RoundToSingle, _) => {
            takes(&[Float], Float)
        }
        (Op::Math(helper), _) => {
            are_floats && result == Float && helper.apply(&vec![0.0; operands.len()]).is_some()
        }
        (Op::FloorDivide | Op::UnsignedDivide | Op::UnsignedRemainder, _) => {
            takes(&[Int, Int], Int)
        }
        (Op::And, _) => takes(&[Int, Int], Int) || takes(&[Bool, Bool], Bool),
        (Op::Compare(_), &[left, right]) => (are_floats || left == right) && result == Bool,
        (Op::HasBit, _) => takes(&[Int, Int], Bool),
        (Op::Not, _) => takes(&[Bool], Bool),
        (Op::Select, _) => fit(operands, &[Bool, result, result]),
        (Op::ToFloat, _) => takes(&[Int], Number),
        (Op::ToIndex | Op::Saturate, _) => takes(&[Float], Int),
        (Op::Load(field), _) => {
            takes(field.locators(), field.ty())
                || (field.ty() == Type::Value && takes(field.locators(), Float))
        }
        (Op::Store(field), _) => takes(&[field.locators(), &[field.ty()]].concat(), Nothing),
        (Op::New(cell) | Op::Virtual(cell), _) => {
            let is_filled = match cell {
                Cell::Vector => fit(operands, &[Float; 3]),
                Cell::List(_) => are_values(operands),
                Cell::Lexicon => are_values(operands) && operands.len().is_multiple_of(2),
                Cell::Frame(_) | Cell::Delegate(_) => operands == [Type::Value],
            };
            is_filled
                && result
                    == if op == Op::New(cell) {
                        cell.ty()
                    } else {
                        Type::Value
                    }
        }
        (Op::Push, _) => takes(&[List, Type::Value], Nothing),
        (Op::MarkChanged, _) => takes(&[List], Nothing),
        (Op::FindKey(..), _) => takes(&[Type::Lexicon], Address),
        (Op::Units, _) => takes(&[Type::Text], Address),
        (Op::Letter, _) => takes(&[Int], Type::Text),
        (Op::Kernel(kernel), _) => {
            let signature = kernel.signature();
            let parameters: Vec<_> = signature
                .parameters
                .iter()
                .map(|&word| Type::of_word(word))
                .collect();
            takes(&parameters, Type::of_word(signature.result))
        }
        (Op::Generic(..), _) => are_values(operands) && result == Type::Value,
        (Op::Call(_), [Int, Type::Value, arguments @ ..]) => {
            are_values(arguments) && result == Type::Value
        }
        (Op::CountAfter, _) => takes(&[Type::Value], Int),
        (Op::HasRoom(_), _) => takes(&[], Bool),
        _ => false,
    }
}
