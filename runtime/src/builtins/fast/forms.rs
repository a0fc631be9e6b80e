//! Which table entry has which fast form. A test sees that each line here names an entry.

use super::Kernel;
use crate::builtins::structures::collections::lexicon::LEXICON;
use crate::builtins::structures::collections::list::LIST;
use crate::builtins::structures::collections::queue::QUEUE;
use crate::builtins::structures::collections::set::UNIQUE_SET;
use crate::builtins::structures::collections::stack::STACK;
use crate::builtins::structures::delegate::DELEGATE;
use crate::builtins::structures::direction::DIRECTION;
use crate::builtins::structures::iterator::ITERATOR;
use crate::builtins::structures::pid::PID_LOOP;
use crate::builtins::structures::string::STRING;
use crate::builtins::structures::structure::STRUCTURE;
use crate::builtins::structures::vector::VECTOR;
use crate::vm::abi::MathHelper;
use crate::vm::tables::{Builtin, Class};

/// A built-in whose meaning the compiler knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    Abs,
    Sqrt,
    Floor,
    Ceiling,
    Round,
    Min,
    Max,
    Modulo,
    Math(MathHelper),

    NewVector,
    Dot,
    Cross,
    Angle,
    Exclude,
    Component(u8),
    Magnitude,
    SquareMagnitude,
    Normalise,
    CopyVector,
    AngleAxis,
    /// Where a direction turns the x, y or z axis.
    Axis(u8),

    NewList,
    NewLexicon,
    Length,
    IsEmpty,
    Push,
    Peek,
    Pop,
    Insert,
    Remove,
    HasKey,
    AddEntry,
    /// A new collection of the same items. Only type inference makes use of that.
    SameItems,

    FirstUnit,
    IsType,
    TypeName,
    Call,
    Bind,
    RangeStep,
    ForSource,
    ForVersion,
    ForItem,

    /// Its operands are the kernel's parameters.
    Kernel(Kernel),
}

type Forms = &'static [(&'static str, Intrinsic)];

const fn math(helper: MathHelper) -> Intrinsic {
    Intrinsic::Math(helper)
}

const fn kernel(kernel: Kernel) -> Intrinsic {
    Intrinsic::Kernel(kernel)
}

static FUNCTIONS: Forms = &[
    ("abs", Intrinsic::Abs),
    ("sqrt", Intrinsic::Sqrt),
    ("floor", Intrinsic::Floor),
    ("ceiling", Intrinsic::Ceiling),
    ("round", Intrinsic::Round),
    ("min", Intrinsic::Min),
    ("max", Intrinsic::Max),
    ("mod", Intrinsic::Modulo),
    ("sin", math(MathHelper::Sin)),
    ("cos", math(MathHelper::Cos)),
    ("tan", math(MathHelper::Tan)),
    ("arcsin", math(MathHelper::Arcsin)),
    ("arccos", math(MathHelper::Arccos)),
    ("arctan", math(MathHelper::Arctan)),
    ("arctan2", math(MathHelper::Arctan2)),
    ("ln", math(MathHelper::Ln)),
    ("log10", math(MathHelper::Log10)),
    ("v", Intrinsic::NewVector),
    ("vdot", Intrinsic::Dot),
    ("vcrs", Intrinsic::Cross),
    ("vang", Intrinsic::Angle),
    ("vxcl", Intrinsic::Exclude),
    ("r", kernel(Kernel::FromEuler)),
    ("angleaxis", Intrinsic::AngleAxis),
    ("list", Intrinsic::NewList),
    ("lexicon", Intrinsic::NewLexicon),
    ("queue", kernel(Kernel::NewQueue)),
    ("stack", kernel(Kernel::NewStack)),
    ("char", kernel(Kernel::FromUnit)),
    ("unchar", Intrinsic::FirstUnit),
    ("(range)", Intrinsic::RangeStep),
    ("(for source)", Intrinsic::ForSource),
    ("(for version)", Intrinsic::ForVersion),
    ("(for item)", Intrinsic::ForItem),
];

static QUEUES_AND_STACKS: Forms = &[
    ("length", Intrinsic::Length),
    ("empty", Intrinsic::IsEmpty),
    ("push", Intrinsic::Push),
    ("peek", Intrinsic::Peek),
    ("pop", Intrinsic::Pop),
    ("copy", Intrinsic::SameItems),
];

static SUFFIXES: &[(&Class, Forms)] = &[
    (
        &STRUCTURE,
        &[
            ("istype", Intrinsic::IsType),
            ("typename", Intrinsic::TypeName),
        ],
    ),
    (
        &DELEGATE,
        &[("call", Intrinsic::Call), ("bind", Intrinsic::Bind)],
    ),
    (
        &VECTOR,
        &[
            ("x", Intrinsic::Component(0)),
            ("y", Intrinsic::Component(1)),
            ("z", Intrinsic::Component(2)),
            ("mag", Intrinsic::Magnitude),
            ("sqrmagnitude", Intrinsic::SquareMagnitude),
            ("normalized", Intrinsic::Normalise),
            ("vec", Intrinsic::CopyVector),
        ],
    ),
    (
        &LIST,
        &[
            ("length", Intrinsic::Length),
            ("empty", Intrinsic::IsEmpty),
            ("add", Intrinsic::Push),
            ("insert", Intrinsic::Insert),
            ("remove", Intrinsic::Remove),
            ("contains", kernel(Kernel::HasItem)),
            ("indexof", kernel(Kernel::FindItem)),
            ("copy", kernel(Kernel::CopyList)),
            ("sublist", kernel(Kernel::Sublist)),
        ],
    ),
    (&QUEUE, QUEUES_AND_STACKS),
    (&STACK, QUEUES_AND_STACKS),
    (
        &LEXICON,
        &[
            ("length", kernel(Kernel::LexiconLength)),
            ("haskey", Intrinsic::HasKey),
            ("add", Intrinsic::AddEntry),
            ("copy", Intrinsic::SameItems),
            ("remove", kernel(Kernel::RemoveEntry)),
            ("keys", kernel(Kernel::Keys)),
            ("values", kernel(Kernel::Values)),
        ],
    ),
    (
        &UNIQUE_SET,
        &[
            ("contains", kernel(Kernel::HasMember)),
            ("add", kernel(Kernel::AddMember)),
            ("remove", kernel(Kernel::RemoveMember)),
        ],
    ),
    (
        &ITERATOR,
        &[
            ("next", kernel(Kernel::Step)),
            ("index", kernel(Kernel::StepCount)),
            ("value", kernel(Kernel::CurrentItem)),
        ],
    ),
    (
        &STRING,
        &[
            ("length", Intrinsic::Length),
            ("contains", kernel(Kernel::Contains)),
            ("find", kernel(Kernel::Find)),
            ("startswith", kernel(Kernel::StartsWith)),
            ("substring", kernel(Kernel::Substring)),
        ],
    ),
    (
        &DIRECTION,
        &[
            ("forevector", Intrinsic::Axis(2)),
            ("topvector", Intrinsic::Axis(1)),
            ("starvector", Intrinsic::Axis(0)),
        ],
    ),
    (&PID_LOOP, &[("update", kernel(Kernel::UpdatePid))]),
];

static SETTERS: &[(&Class, Forms)] = &[
    (
        &VECTOR,
        &[
            ("x", Intrinsic::Component(0)),
            ("y", Intrinsic::Component(1)),
            ("z", Intrinsic::Component(2)),
            ("mag", Intrinsic::Magnitude),
        ],
    ),
    (&PID_LOOP, &[("setpoint", kernel(Kernel::SetSetpoint))]),
];

fn find(forms: Forms, entry: &Builtin) -> Option<Intrinsic> {
    forms
        .iter()
        .find(|(name, _)| *name == entry.name())
        .map(|&(_, form)| form)
}

/// `None` for a variable too, whatever its name.
pub fn function_form(entry: &Builtin) -> Option<Intrinsic> {
    if entry.is_method() {
        find(FUNCTIONS, entry)
    } else {
        None
    }
}

/// The form of `entry` on an object of exactly `class`.
pub fn suffix_form(class: &Class, entry: &Builtin) -> Option<Intrinsic> {
    let &(_, forms) = SUFFIXES.iter().find(|(own, _)| *own == class)?;
    find(forms, entry)
}

/// The form of setting the suffix `name` on an object of exactly `class`.
pub fn setter_form(class: &'static Class, name: &str) -> Option<Intrinsic> {
    let &(_, forms) = SETTERS.iter().find(|(own, _)| *own == class)?;
    find(forms, class.suffix(name)?)
}

pub fn delegate_form(name: &str) -> Option<Intrinsic> {
    suffix_form(&DELEGATE, DELEGATE.suffix(name)?)
}

/// The forms that a suffix of this name has, over all classes.
pub fn forms_named(name: &str) -> impl Iterator<Item = Intrinsic> {
    let all = SUFFIXES.iter().flat_map(|&(_, forms)| forms);
    all.filter(move |(own, _)| *own == name)
        .map(|&(_, form)| form)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_belongs_to_a_table_entry() {
        for &(name, form) in FUNCTIONS {
            assert_eq!(
                crate::vm::tables::function(name).and_then(function_form),
                Some(form),
                "{name}"
            );
        }
        for &(class, forms) in SUFFIXES {
            for &(name, form) in forms {
                let found = class
                    .suffix(name)
                    .and_then(|entry| suffix_form(class, entry));
                assert_eq!(found, Some(form), "{class:?}:{name}");
            }
        }
        for &(class, forms) in SETTERS {
            for &(name, form) in forms {
                assert_eq!(setter_form(class, name), Some(form), "{class:?}:{name}");
                assert!(
                    class
                        .suffix(name)
                        .is_some_and(|entry| entry.setter.is_some())
                );
            }
        }
    }
}
