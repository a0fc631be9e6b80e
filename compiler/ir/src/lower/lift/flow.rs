//! Jumps, and the meeting of stacks at labels.
//!
//! Instructions are lifted in the order of their addresses. A forward jump waits, as an open block
//! with its stack, until its label is reached. A backward jump closes a loop.

use kerbo_ksm::Damage;
use kerbo_ksm::outline::RoutineOutline;
use kerbo_ksm::program::{Constant, Label};
use kerbo_runtime::vm::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};

use super::stack::Item;
use super::{Lifter, Opcode, Result, misshapen};
use crate::ir::{BlockId, Dominators, FlowGraph, Function, Op};

/// Each jump copies the stack, so a bound on the items copied keeps the cost of a routine linear.
const MOST_COPIED_ITEMS: usize = 1 << 22;

#[derive(Default)]
pub(super) struct Flow {
    /// Whether anything leads to the current instruction.
    pub is_reached: bool,
    /// By the address that they go to.
    waiting: FxHashMap<usize, Vec<Edge>>,
    loop_heads: FxHashSet<usize>,
    /// The loops that have begun, by the address of their head.
    loops: FxHashMap<usize, Edge>,
    /// From the block that closes a loop to its head.
    back_edges: Vec<[BlockId; 2]>,
    copied_items: usize,
}

struct Edge {
    block: BlockId,
    stack: Vec<Item>,
}

impl Flow {
    /// The passes take each loop to have one way in.
    pub fn check_loops(&self, function: &Function) -> Result<()> {
        let graph = FlowGraph::new(function);
        let dominators = Dominators::new(&graph);
        for &[end, head] in &self.back_edges {
            if graph.is_reached(end) && !dominators.dominates(head, end) {
                return Err(jump_into_loop());
            }
        }
        Ok(())
    }

    fn count_copies(&mut self, items: usize) -> Result<()> {
        self.copied_items += items;
        if self.copied_items > MOST_COPIED_ITEMS {
            return Err(Damage::limit("its expressions nest too deep"));
        }
        Ok(())
    }
}

fn jump_into_loop() -> Damage {
    Damage::new("it jumps into a loop")
}

impl Lifter<'_> {
    pub(super) fn begin_flow(&mut self, routine: &RoutineOutline) -> Result<()> {
        self.stack.clear();
        self.flow = Flow {
            copied_items: self.flow.copied_items,
            ..Flow::default()
        };
        for &address in &routine.addresses {
            if let Some(label) = self.code[address].target() {
                let target = self.outline.address_of(label)?;
                if target <= address {
                    self.flow.loop_heads.insert(target);
                }
            }
        }
        Ok(())
    }

    /// The current block and stack as an edge.
    fn edge(&mut self) -> Result<Edge> {
        self.flow.count_copies(self.stack.len())?;
        Ok(Edge {
            block: self.builder.current.block,
            stack: self.stack.clone(),
        })
    }

    /// Ends the current path with a jump.
    pub(super) fn jump(&mut self, label: Label) -> Result<()> {
        let target = self.outline.address_of(label)?;
        let edge = self.edge()?;
        let unreached = self.builder.new_block();
        self.flow.is_reached = false;
        if target > self.address {
            self.flow.waiting.entry(target).or_default().push(edge);
            self.builder.current.block = unreached;
            return Ok(());
        }
        let head = self.flow.loops.get(&target).ok_or_else(jump_into_loop)?;
        if !head.stack.is_empty() && head.stack != edge.stack {
            return Err(misshapen());
        }
        self.flow.back_edges.push([edge.block, head.block]);
        self.builder.jump(head.block, unreached);
        Ok(())
    }

    pub(super) fn branch(&mut self, wanted: bool, label: Label) -> Result<()> {
        let item = self.pop()?;
        // Where an argument is given, it is then on top of the stack.
        let (condition, wanted, given) = match item {
            Item::ArgumentTest { position } if !wanted => {
                let is_given = self.builder.emit(Op::HasArgument, &[position]);
                (is_given, true, Some(position))
            }
            item => {
                let value = self.read(item)?;
                let truth = self.builder.emit_at(self.span(), Op::Truth, &[value]);
                (truth, wanted, None)
            }
        };
        let mut onward = self.builder.branch(condition);
        if !wanted {
            std::mem::swap(&mut onward, &mut self.builder.current.block);
        }
        let depth = self.stack.len();
        if let Some(position) = given {
            let argument = self.builder.emit(Op::Argument, &[position]);
            self.push(argument);
        }
        self.jump(label)?;
        self.stack.truncate(depth);
        self.builder.current.block = onward;
        self.flow.is_reached = true;
        Ok(())
    }

    pub(super) fn label(&mut self) -> Result<()> {
        let mut edges = self.flow.waiting.remove(&self.address).unwrap_or_default();
        if self.flow.is_reached {
            edges.push(self.edge()?);
        }
        if edges.is_empty() {
            return Ok(());
        }
        self.flow.is_reached = true;
        self.merge(&edges)?;
        if self.flow.loop_heads.contains(&self.address) {
            let head = self.builder.new_block();
            self.builder.jump(head, head);
            let edge = self.edge()?;
            self.flow.loops.insert(self.address, edge);
            if !self.begins_with_wait() {
                self.builder.emit_at(self.span(), Op::Safepoint, &[]);
            }
        }
        Ok(())
    }

    /// WAIT UNTIL needs no other safepoint.
    fn begins_with_wait(&self) -> bool {
        matches!(
            self.code[self.address + 1..],
            [Opcode::Push(Constant::Number(_)), Opcode::Wait, ..]
        )
    }

    /// Joins `edges` in a new block, whose stack has an item for what each of them has there.
    fn merge(&mut self, edges: &[Edge]) -> Result<()> {
        // The game miscompiles `set a:b[0] to 1.`, which fails, but would leave `a` on the stack.
        // Between statements, where one path has nothing there, nothing can be wanted.
        let is_between_statements = edges.iter().any(|edge| edge.stack.is_empty());
        let first = if is_between_statements {
            &[][..]
        } else {
            &edges[0].stack
        };
        if !is_between_statements && edges.iter().any(|edge| edge.stack.len() != first.len()) {
            return Err(misshapen());
        }
        let joined = self.builder.new_block();
        self.stack.clear();
        for (position, item) in first.iter().enumerate() {
            let merged = if edges.iter().all(|edge| edge.stack[position] == *item) {
                item.clone()
            } else {
                self.merge_items(edges, position, joined)?
            };
            self.stack.push(merged);
        }
        for edge in edges {
            self.builder.current.block = edge.block;
            self.builder.jump(joined, joined);
        }
        Ok(())
    }

    fn merge_items(&mut self, edges: &[Edge], position: usize, joined: BlockId) -> Result<Item> {
        let value_local = self.locals.temporary();
        let choice_local = self.locals.temporary();
        let mut unread = Vec::new();
        for edge in edges {
            self.builder.current.block = edge.block;
            let mut number = |number| self.builder.constant(Value::number(number));
            let [value, choice] = match &edge.stack[position] {
                Item::Value(value) => [*value, number(-1.0)],
                Item::Name(address) => {
                    unread.push(*address);
                    [number(0.0), number(*address as f64)]
                }
                Item::Merged {
                    value,
                    choice,
                    names,
                } => {
                    self.flow.count_copies(names.len())?;
                    unread.extend(names.iter());
                    [*value, *choice]
                }
                Item::Method { object, address } => {
                    let name = self.name_at(*address);
                    let get = Op::GetSuffix(self.builder.cache(&name.text));
                    let value = self.builder.emit_at(name.span, get, &[*object]);
                    [value, self.builder.constant(Value::number(-1.0))]
                }
                _ => return Err(misshapen()),
            };
            self.builder.store(value_local, value);
            self.builder.store(choice_local, choice);
        }
        self.builder.current.block = joined;
        let value = self.builder.load(value_local);
        if unread.is_empty() {
            return Ok(Item::Value(value));
        }
        unread.sort_unstable();
        unread.dedup();
        Ok(Item::Merged {
            value,
            choice: self.builder.load(choice_local),
            names: unread.into(),
        })
    }
}
