//! The forms of operations on lists, and on the queues and stacks that keep their items in one.

use kerbo_runtime::builtins::fast::{Kernel, KnownClass};
use kerbo_runtime::vm::heap::layout;
use kerbo_runtime::vm::value::Value as ScriptValue;

use crate::build::builder::Builder;
use crate::ir::{Block, Cell, Condition, Field, Op, Type, Value};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::build) enum OnLists {
    /// With room for this many more items.
    New(u32),
    Get,
    Set,
    Insert,
    Remove,
    Length(Holder),
    IsEmpty(Holder),
    Push(Holder),
    Peek(Holder),
    Pop(Holder),
    ForSource,
    ForVersion,
    ForItem,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::build) enum Holder {
    List,
    Queue,
    Stack,
}

/// A checked list, queue or stack.
struct Items {
    holder: Holder,
    owner: Value,
    list: Value,
}

impl Builder {
    pub(super) fn on_lists(&mut self, form: OnLists, inputs: &[Value]) -> Value {
        match form {
            OnLists::New(room) => return self.new_cell(Cell::List(room), inputs),
            OnLists::Get => {
                let (list, position) = self.indexed(inputs, 0);
                return self.item(list, position);
            }
            OnLists::Set => {
                let (list, position) = self.indexed(inputs, 0);
                self.set_item(list, position, inputs[2]);
            }
            OnLists::Insert => {
                let (list, position) = self.indexed(inputs, 1);
                let item = self.boxed(inputs[2]);
                self.kernel(Kernel::InsertItem, &[list, position, item]);
            }
            OnLists::Remove => {
                let (list, position) = self.indexed(inputs, 0);
                self.kernel(Kernel::RemoveItem, &[list, position]);
            }
            OnLists::Length(holder) => {
                let count = self.item_count(holder, inputs[0]);
                return self.emit(Op::ToFloat, Type::Number, &[count]);
            }
            OnLists::IsEmpty(holder) => {
                let count = self.item_count(holder, inputs[0]);
                return self.compare_to(count, Condition::Equal, 0);
            }
            OnLists::Push(holder) => {
                let operands = [self.items(holder, inputs[0]).list, self.boxed(inputs[1])];
                self.emit(Op::Push, Type::Nothing, &operands);
            }
            OnLists::Peek(holder) | OnLists::Pop(holder) => {
                let items = self.items(holder, inputs[0]);
                let position = self.next_out(&items);
                let item = self.item(items.list, position);
                if form == OnLists::Pop(holder) {
                    self.take_out(&items, position);
                }
                return item;
            }
            OnLists::ForSource => return self.check(inputs[0], Type::List),
            OnLists::ForVersion => return self.for_version(inputs[0]),
            OnLists::ForItem => {
                let (item, finished) = self.next_item(inputs);
                let found = self.edge(&[item]);
                self.block = finished;
                let absent = self.constant(ScriptValue::ABSENT);
                return self.merge_results(vec![found, self.edge(&[absent])]);
            }
        }
        self.nothing()
    }

    /// A list, and a position that is within its length and `beyond` more.
    fn indexed(&mut self, inputs: &[Value], beyond: i64) -> (Value, Value) {
        let list = self.check(inputs[0], Type::List);
        let position = self.index(inputs[1]);
        let length = self.load(Field::Length, &[list]);
        let limit = if beyond == 0 {
            length
        } else {
            self.add_to(length, beyond)
        };
        (list, self.check_index(position, limit))
    }

    fn item(&mut self, list: Value, position: Value) -> Value {
        let items = self.load(Field::Items, &[list]);
        self.load(Field::Item, &[items, position])
    }

    fn set_item(&mut self, list: Value, position: Value, item: Value) {
        let items = self.load(Field::Items, &[list]);
        self.store(Field::Item, &[items, position], item);
        self.emit(Op::MarkChanged, Type::Nothing, &[list]);
    }

    fn items(&mut self, holder: Holder, value: Value) -> Items {
        let owner = match holder {
            Holder::List => self.check(value, Type::List),
            Holder::Queue => self.check_class(value, KnownClass::Queue),
            Holder::Stack => self.check_class(value, KnownClass::Stack),
        };
        let list = if holder == Holder::List {
            owner
        } else {
            self.load(Field::Storage, &[owner])
        };
        Items {
            holder,
            owner,
            list,
        }
    }

    fn item_count(&mut self, holder: Holder, value: Value) -> Value {
        let items = self.items(holder, value);
        let length = self.load(Field::Length, &[items.list]);
        if holder != Holder::Queue {
            return length;
        }
        let taken = self.load(Field::Taken, &[items.owner]);
        self.emit(Op::Subtract, Type::Int, &[length, taken])
    }

    /// The position of a queue's front or a stack's top.
    fn next_out(&mut self, items: &Items) -> Value {
        let length = self.load(Field::Length, &[items.list]);
        let position = match items.holder {
            Holder::Queue => self.load(Field::Taken, &[items.owner]),
            Holder::List | Holder::Stack => self.add_to(length, -1),
        };
        self.check_index(position, length)
    }

    /// As `Queue::pop` and `List::truncate` do it.
    fn take_out(&mut self, items: &Items, position: Value) {
        if items.holder != Holder::Queue {
            let changes = self.load(Field::Changes, &[items.list]);
            let changes = self.add_to(changes, layout::LIST_CHANGE_UNIT.into());
            let changes = self.low_half(changes);
            self.store(Field::Changes, &[items.list], changes);
            return self.store(Field::Length, &[items.list], position);
        }
        let nothing = self.nothing();
        self.set_item(items.list, position, nothing);
        let taken = self.add_to(position, 1);
        self.store(Field::Taken, &[items.owner], taken);
        let length = self.load(Field::Length, &[items.list]);
        let left = self.emit(Op::Subtract, Type::Int, &[length, taken]);
        let is_gap_small = self.compare(taken, Condition::LessOrEqual, left);
        let closing = self.branch(is_gap_small);
        let open = self.edge(&[]);
        self.block = closing;
        self.kernel(Kernel::CloseGap, &[items.owner]);
        self.merge(vec![open, self.edge(&[])]);
    }

    fn masked(&mut self, integer: Value, mask: u32) -> Value {
        let mask = self.function.integer(mask.into());
        self.emit(Op::And, Type::Int, &[integer, mask])
    }

    fn low_half(&mut self, integer: Value) -> Value {
        self.masked(integer, u32::MAX)
    }

    /// As `List::version` does it, once any mark has been carried into the count.
    fn version(&mut self, list: Value) -> Value {
        let counts = [Field::Changes, Field::Length].map(|field| self.load(field, &[list]));
        let sum = self.emit(Op::Add, Type::Int, &counts);
        self.low_half(sum)
    }

    fn for_version(&mut self, source: Value) -> Value {
        let list = self.check(source, Type::List);
        let changes = self.load(Field::Changes, &[list]);
        let carried = self.add_to(changes, (layout::LIST_CHANGE_UNIT - 1).into());
        let carried = self.masked(carried, !(layout::LIST_CHANGE_UNIT - 1));
        self.store(Field::Changes, &[list], carried);
        let version = self.version(list);
        self.emit(Op::Reinterpret, Type::Value, &[version])
    }

    /// Goes on with FOR's next item, and returns the block for when there is none.
    pub(in crate::build) fn next_item(&mut self, inputs: &[Value]) -> (Value, Block) {
        let list = self.check(inputs[0], Type::List);
        let position = self.word(inputs[1], Type::Int);
        let expected = self.word(inputs[2], Type::Int);
        let version = self.version(list);
        let is_unchanged = self.compare(version, Condition::Equal, expected);
        self.require(is_unchanged);
        let length = self.load(Field::Length, &[list]);
        let items = self.load(Field::Items, &[list]);
        let has_more = self.compare(position, Condition::Below, length);
        let finished = self.branch(has_more);
        let position = self.emit(Op::Assume, Type::Int, &[position]);
        (self.load(Field::Item, &[items, position]), finished)
    }
}
