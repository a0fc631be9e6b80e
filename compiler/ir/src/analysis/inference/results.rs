//! The likely result of each operation.

use kerbo_runtime::builtins::fast::{self, Intrinsic, Kernel};
use kerbo_runtime::builtins::structures::collections::lexicon::LEXICON;
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::program::{Program, SlotId};
use kerbo_runtime::vm::tables::Builtin;

use super::likely::{Candidates, Target};
use super::stores::{Location, Member};
use super::{Likely, Stage, TypeInference, callee};
use crate::ir::{Function, Kinds, Op, ValueId, intrinsic};

/// The instruction whose result is wanted.
struct Subject<'a> {
    function: &'a Function,
    value: ValueId,
    types: &'a [Likely],
    program: &'a Program,
}

impl Subject<'_> {
    fn operands(&self) -> &[ValueId] {
        &self.function[self.value].operands
    }

    fn operand(&self, position: usize) -> Likely {
        self.types[self.operands()[position].index()]
    }

    /// Marks a collection as made here. Inlined copies of the instruction count as the same place.
    fn made_here(&self, likely: Likely) -> Likely {
        if !likely
            .kinds
            .overlaps(Kinds::LIST | Kinds::LEXICON | Kinds::OBJECT)
        {
            return likely;
        }
        let site = self.program.site(self.function[self.value].origin.site);
        Likely {
            allocation_sites: Candidates::of(site.routine.0.rotate_left(20) ^ site.start),
            ..likely
        }
    }
}

impl TypeInference {
    pub(super) fn result(
        &self,
        function: &Function,
        value: ValueId,
        types: &[Likely],
        program: &Program,
    ) -> Likely {
        use Op::*;
        let subject = Subject {
            function,
            value,
            types,
            program,
        };
        let operand = |position| subject.operand(position);
        match function[value].op {
            Resumed(position, _) => self
                .resumed
                .get(position as usize)
                .copied()
                .unwrap_or_default(),
            Argument => match function.as_constant(subject.operands()[0]) {
                Some(position) => self.argument(function.slot, position.as_counter()),
                None => Likely::default(),
            },
            HasArgument | IsPresent | Truth | Not | InRange | IsFunction(_) | IsBoundTo(_)
            | HasTag(_) => Likely::of(Kinds::BOOLEAN),
            Advance => Likely::of(Kinds::NUMBER),
            NewDelegate(target) => Likely::of_function(target),
            LoadFrame(variable) => self.at(Location::Captured(variable.declaration)),
            LoadGlobal(slot) => self.at(Location::Global(slot)),
            Coalesce | Require(_) | Negate if !operand(0).kinds.is_empty() => operand(0),
            Coalesce => operand(1),
            Require(slot) if !operand(0).is_open => self.at(Location::Global(slot)),
            Binary(operator) => self.binary(operator, operand(0), operand(1)),
            GetIndex => self.item(operand(0), Member::at(function, subject.operands()[1])),
            GetKey(name) => self.field(operand(0), name, program),
            GetSuffix(name) | CallMethod(name) | CallSuffix(name) => self.suffix(&subject, name),
            CallName(_) | CallValue | CallKnown(_) => match callee(function, value, types) {
                Some((callee, arguments)) => self.call(callee, arguments, types),
                None => Likely::default(),
            },
            Builtin(builtin) => self.builtin(&subject, builtin.entry),
            _ => Likely::default(),
        }
    }

    fn has_fallbacks(&self) -> bool {
        self.stage >= Stage::WithFallbacks
    }

    /// A function that no known call reaches is taken to be reached by the unknown ones.
    fn argument(&self, function: SlotId, position: u32) -> Likely {
        let own = self.at(Location::Argument(function, position));
        if own.kinds.is_empty() && self.has_fallbacks() {
            self.at(Location::AnyArgument(position)).opened()
        } else {
            own
        }
    }

    fn call(&self, callee: Likely, arguments: &[ValueId], types: &[Likely]) -> Likely {
        let mut all = Likely {
            is_open: callee.is_open,
            ..Likely::default()
        };
        for target in callee.targets() {
            all = all.or(self.call_of(target, arguments, types));
        }
        all
    }

    /// A function that takes several kinds and gives several is taken to give the kind that it gets.
    fn call_of(&self, target: Target, arguments: &[ValueId], types: &[Likely]) -> Likely {
        let result = self.at(Location::Result(target.function));
        if !result.kinds.is_mixed() || !result.kinds.is_within(Kinds::NUMBER | Kinds::VECTOR) {
            return result;
        }
        let is_passed_on = |&(_, position): &(&ValueId, u32)| {
            self.at(Location::Argument(target.function, position)).kinds == result.kinds
        };
        match arguments.iter().zip(target.bound..).find(is_passed_on) {
            Some((argument, _)) if !types[argument.index()].kinds.is_empty() => {
                types[argument.index()]
            }
            _ => result,
        }
    }

    fn builtin(&self, subject: &Subject<'_>, entry: &Builtin) -> Likely {
        let declared = Likely::of_type(entry.result);
        match fast::function_form(entry) {
            Some(Intrinsic::Min | Intrinsic::Max) => {
                let is_text = |position| subject.operand(position).kinds.contains(Kinds::TEXT);
                let has_texts = (0..subject.operands().len()).all(is_text);
                Likely::of(if has_texts {
                    Kinds::NUMBER | Kinds::TEXT
                } else {
                    Kinds::NUMBER
                })
            }
            Some(Intrinsic::ForSource) => subject.operand(0),
            Some(Intrinsic::ForItem) => self.item(subject.operand(0), None),
            Some(Intrinsic::NewList) => {
                let list = subject.made_here(declared);
                Likely {
                    has_items: self.members(list, Member::Item) != Likely::default(),
                    ..list
                }
            }
            _ if entry.name() == intrinsic::DELEGATE => {
                subject.operand(usize::from(subject.operand(0).kinds.is_empty()))
            }
            _ => subject.made_here(declared),
        }
    }

    /// What the known places that may have made `collection` have under `member`.
    fn members(&self, collection: Likely, member: Member) -> Likely {
        let sites = collection.allocation_sites.members().iter();
        sites.fold(Likely::default(), |all, &site| {
            all.or(self.at(Location::Member(site, member)))
        })
    }

    /// `element` is the index, if that is a constant.
    fn item(&self, collection: Likely, element: Option<Member>) -> Likely {
        let of_text = Likely::of(collection.kinds & Kinds::TEXT);
        if collection.kinds == Kinds::TEXT {
            return of_text;
        }
        let own = self
            .members(collection, element.unwrap_or(Member::AnyElement))
            .or(self.members(collection, Member::Item));
        let own = own.or(of_text);
        match collection.allocation_sites.members() {
            [] if self.has_fallbacks() => {
                own.or(self.at(Location::Anywhere(Member::Item))).opened()
            }
            _ => Likely {
                is_open: own.is_open || collection.is_open,
                ..own
            },
        }
    }

    /// A key of a lexicon. One that was not set by name may have been set by a computed key.
    pub(super) fn field(&self, lexicon: Likely, name: SlotId, program: &Program) -> Likely {
        let member = Member::named(program, name);
        let own = self
            .members(lexicon, member)
            .or(self.at(Location::InUnknown(member)));
        let is_known = !lexicon.allocation_sites.members().is_empty() && !lexicon.is_open;
        match own.kinds {
            Kinds::NONE if is_known && self.has_fallbacks() => {
                let computed = self.members(lexicon, Member::Item);
                computed.or(self.at(Location::Anywhere(member))).opened()
            }
            _ if is_known
                || !(self.has_fallbacks() || lexicon.allocation_sites.has_overflowed()) =>
            {
                own
            }
            _ => own.or(self.at(Location::Anywhere(member))),
        }
    }

    fn suffix(&self, subject: &Subject<'_>, cache: SlotId) -> Likely {
        let object = subject.operand(0);
        let name = subject.program.describe_slot(cache).name();
        let arguments = &subject.operands()[1..];
        let is_called = matches!(subject.function[subject.value].op, Op::CallSuffix(_));
        let is_key = object.admits(Kinds::LEXICON) && !LEXICON.has_suffix(name);
        let mut all = Likely::default();
        if is_key {
            let held = self.field(object, cache, subject.program);
            all = if is_called && held.kinds.contains(Kinds::DELEGATE) {
                self.call(held, arguments, subject.types)
            } else {
                held
            };
        }
        if object.kinds.contains(Kinds::DELEGATE) {
            all = all.or(self.delegate_suffix(object, name, arguments, subject.types));
        }
        for kind in object.kinds - Kinds::DELEGATE {
            let class = if kind == Kinds::OBJECT {
                object.object_class()
            } else {
                kind.plain_class()
            };
            all = all.or(
                match class.and_then(|class| Some((class, class.suffix(name)?))) {
                    Some((class, entry)) => {
                        self.entry_result(subject, entry, fast::suffix_form(class, entry))
                    }
                    None if kind == Kinds::OBJECT => self.any_suffix(subject, name),
                    None => Likely::default(),
                },
            );
        }
        if !object.is_complete() && self.has_fallbacks() {
            all = all.or(self.any_suffix(subject, name));
        }
        all
    }

    fn any_suffix(&self, subject: &Subject<'_>, name: &str) -> Likely {
        subject.made_here(self.suffixes.get(name).copied().unwrap_or_default())
    }

    fn entry_result(
        &self,
        subject: &Subject<'_>,
        entry: &Builtin,
        form: Option<Intrinsic>,
    ) -> Likely {
        let object = subject.operand(0);
        let declared = Likely::of_type(entry.result);
        match form {
            Some(Intrinsic::Peek | Intrinsic::Pop) => self.item(object, None),
            Some(
                Intrinsic::SameItems
                | Intrinsic::Kernel(Kernel::CopyList | Kernel::Sublist | Kernel::Values),
            ) => Likely {
                allocation_sites: object.allocation_sites,
                is_open: object.is_open,
                ..declared
            },
            _ => subject.made_here(declared),
        }
    }

    fn delegate_suffix(
        &self,
        delegate: Likely,
        name: &str,
        arguments: &[ValueId],
        types: &[Likely],
    ) -> Likely {
        match fast::delegate_form(name) {
            Some(Intrinsic::Call) => self.call(delegate, arguments, types),
            Some(Intrinsic::Bind) => {
                let mut bound = Likely {
                    is_open: delegate.is_open,
                    ..Likely::of(Kinds::DELEGATE)
                };
                for target in delegate.targets() {
                    // A delegate with nothing bound is still a new one, which no call can inline.
                    let target = Target {
                        bound: target.bound + arguments.len().max(1) as u32,
                        ..target
                    };
                    bound.targets = bound.targets.or(Candidates::of(target.packed()));
                }
                bound
            }
            _ if fast::is_delegate_suffix(name) => {
                self.suffixes.get(name).copied().unwrap_or_default()
            }
            _ => Likely::default(),
        }
    }

    fn binary(&self, operator: Operator, left: Likely, right: Likely) -> Likely {
        use Operator::{Add, Divide, Multiply, Subtract};
        let is_settled = self.has_fallbacks();
        // An unknown operand is what the other one leaves room for.
        let assumed = |own: Likely, other: Likely, is_left: bool| match operator {
            _ if !own.kinds.is_empty() => own.kinds,
            Add | Subtract => other.kinds & (Kinds::NUMBER | Kinds::VECTOR),
            Multiply => Kinds::NONE,
            Divide if is_left => Kinds::NONE,
            _ if is_settled => Kinds::NUMBER,
            _ => Kinds::NONE,
        };
        let mut result = Likely::of(Kinds::of_operation(
            operator,
            assumed(left, right, true),
            assumed(right, left, false),
        ));
        if operator.is_comparison() {
            return result;
        }
        for (own, other) in [(left, right), (right, left)] {
            if own.kinds.contains(Kinds::OBJECT) && other.kinds != Kinds::TEXT {
                let is_turned = other.kinds == Kinds::VECTOR;
                let same_class = own
                    .object_class()
                    .map_or(Likely::of(Kinds::OBJECT), Likely::of_class);
                result = result.or(if is_turned {
                    Likely::of(Kinds::VECTOR)
                } else {
                    same_class
                });
            }
        }
        result.is_open = match operator {
            Multiply => left.is_open || right.is_open,
            Divide => left.is_open,
            Add | Subtract => {
                !left.is_complete() && !right.is_complete() && (left.is_open || right.is_open)
            }
            _ => false,
        };
        result
    }
}
