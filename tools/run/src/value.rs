//! Values that own their contents, and their copying into and out of a machine's heap.

use kerbo_physics::math::Vec3;
use kerbo_runtime::builtins::structures::collections::read_only::readable_list;
use kerbo_runtime::fail;
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::stop::Result;
use kerbo_runtime::vm::value::Value as HeapValue;

/// Copying is recursive, and a collection may hold itself.
const DEEPEST: usize = 100;

/// A few small lists that hold each other many times over would otherwise fill the memory.
const MOST_BYTES: usize = 256 << 20;

/// A copy of a Kerboscript value, which belongs to no run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A Scalar.
    Number(f64),
    /// A Boolean.
    Boolean(bool),
    /// A String.
    String(String),
    /// A Vector's X, Y and Z.
    Vector([f64; 3]),
    /// A List.
    List(Vec<Value>),
    /// A Lexicon's keys and values, in order.
    Lexicon(Vec<(Value, Value)>),
    /// Any other structure, such as a vessel or a delegate. It cannot be given back to a script.
    #[non_exhaustive]
    Other {
        /// As `TYPENAME` gives it.
        type_name: String,
        /// As `PRINT` shows it.
        text: String,
    },
}

impl Value {
    /// Reads an argument as the command does: a number, `true`, `false`, or else a string.
    pub fn from_argument(text: &str) -> Self {
        if let Ok(number) = text.parse::<f64>()
            && number.is_finite()
        {
            return Self::Number(number);
        }
        match text.to_ascii_lowercase().parse() {
            Ok(truth) => Self::Boolean(truth),
            Err(_) => text.into(),
        }
    }

    /// The number, if this is one.
    pub fn as_number(&self) -> Option<f64> {
        match *self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The text, if this is a string.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::String(text) => Some(text),
            _ => None,
        }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        Self::Number(number.into())
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Boolean(truth)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::String(text.to_owned())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::String(text)
    }
}

impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

/// Copies `value` into the heap. Allocation never collects, so the parts need no rooting.
pub fn to_heap(machine: &mut Machine, value: &Value) -> Result<HeapValue> {
    copy_in(machine, value, 0)
}

/// A delegate that calls `function` with copies of `arguments`.
pub fn bind_arguments(
    machine: &mut Machine,
    function: Delegate,
    arguments: Vec<Value>,
) -> Result<Delegate> {
    let copies = arguments.iter().map(|argument| to_heap(machine, argument));
    let copies = copies.collect::<Result<Vec<_>>>()?;
    Ok(machine.heap.bound_delegate(function, &copies))
}

/// Copies `value` out of the heap.
pub fn from_heap(machine: &mut Machine, value: HeapValue) -> Result<Value> {
    copy_out(machine, value, 0, &mut 0)
}

fn copy_in(machine: &mut Machine, value: &Value, depth: usize) -> Result<HeapValue> {
    check_depth(depth)?;
    Ok(match value {
        Value::Number(number) => HeapValue::number(finite(*number)?),
        Value::Boolean(truth) => HeapValue::boolean(*truth),
        Value::String(text) => {
            machine.heap.reserve_text(text.len())?;
            machine.heap.text(text).into()
        }
        &Value::Vector([x, y, z]) => {
            let components = Vec3::new(finite(x)?, finite(y)?, finite(z)?);
            machine.heap.vector(components).into()
        }
        Value::List(items) => {
            let list = machine.heap.list_with_capacity(items.len());
            for item in items {
                let item = copy_in(machine, item, depth + 1)?;
                list.push(&mut machine.heap, item);
            }
            list.into()
        }
        Value::Lexicon(entries) => {
            let lexicon = machine.heap.lexicon(entries.len());
            for (key, item) in entries {
                let key = copy_in(machine, key, depth + 1)?;
                let item = copy_in(machine, item, depth + 1)?;
                lexicon.set(&mut machine.heap, key, item);
            }
            lexicon.into()
        }
        Value::Other { type_name, .. } => {
            fail!("the copy of a {type_name} cannot be given to a script")
        }
    })
}

/// `bytes` counts the size of the copy so far.
fn copy_out(
    machine: &mut Machine,
    value: HeapValue,
    depth: usize,
    bytes: &mut usize,
) -> Result<Value> {
    check_depth(depth)?;
    let mut inner = |value| copy_out(machine, value, depth + 1, bytes);
    let copy = if let Some(number) = value.as_number() {
        Value::Number(number)
    } else if let Some(truth) = value.as_boolean() {
        Value::Boolean(truth)
    } else if let Some(text) = value.as_text() {
        Value::String(text.to_string())
    } else if let Some(vector) = value.as_vector() {
        let Vec3 { x, y, z } = vector.get();
        Value::Vector([x, y, z])
    } else if let Some(list) = readable_list(value) {
        Value::List(list.iter().map(inner).collect::<Result<_>>()?)
    } else if let Some(lexicon) = value.as_lexicon() {
        let entries = lexicon
            .iter()
            .map(|(key, item)| Ok((inner(key)?, inner(item)?)));
        Value::Lexicon(entries.collect::<Result<_>>()?)
    } else {
        Value::Other {
            type_name: value.class().name.to_owned(),
            text: machine.describe(value)?,
        }
    };
    *bytes += size_of::<Value>();
    if let Value::String(text) | Value::Other { text, .. } = &copy {
        *bytes += text.len();
    }
    if *bytes > MOST_BYTES {
        fail!(
            "a copy of this value would take more than {} MiB",
            MOST_BYTES >> 20
        );
    }
    Ok(copy)
}

fn check_depth(depth: usize) -> Result<()> {
    if depth > DEEPEST {
        fail!("this value holds itself, or is nested more than {DEEPEST} deep");
    }
    Ok(())
}

fn finite(number: f64) -> Result<f64> {
    if !number.is_finite() {
        fail!("{number} cannot be given to a script, which takes only finite numbers");
    }
    Ok(number)
}
