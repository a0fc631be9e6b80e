//! The released items of `kerbo-ir`.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{BitOr, Index, IndexMut, Sub};

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{File, Statement};
use kerbo_ir::analysis::{Dominators, Expectations, FlowGraph, Kinds, Likely};
use kerbo_ir::ir::{
    BlockId, BuiltinRef, Captured, Exit, Function, Instruction, Op, Operands, Origin, Printed,
    ValueId,
};
use kerbo_ir::lower::{
    Answer, Assumptions, CallableKind, EarlierFiles, KnownCallables, LocalId, Probes, Question,
    ScopeId, Unit,
};
use kerbo_ir::passes::Functions;
use kerbo_runtime::library::{Builtin, Class, Type};
use kerbo_runtime::machine::Machine;
use kerbo_runtime::ops::Operator;
use kerbo_runtime::program::{FileId, Program, SiteId, SlotId};
use kerbo_runtime::value::{Tag, Value};
use serde::{Deserialize, Serialize};

paths! {
    kerbo_ir { parse_and_validate, validate }
    kerbo_ir::analysis {
        Dominators, Expectations, FlowGraph, Kinds, Likely, likely_callee, live_into, proven_kinds,
    }
    kerbo_ir::ir {
        Block, BlockId, BuiltinRef, Captured, Exit, Function, Instruction, Op, Operands, Origin,
        Printed, ValueId, verify,
    }
    kerbo_ir::ir::intrinsic {
        ARM, BUILTIN_DELEGATE, COMPILE, DELEGATE, FAIL, FOR_ITEM, FOR_SOURCE, FOR_VERSION,
        IS_DELEGATE, LOAD, LOCK_CONTROL, RANGE_STEP, TALLY, UNAVAILABLE, UNLOCK_CONTROL, WAIT,
    }
    kerbo_ir::lower {
        Answer, Assumptions, CallableKind, EarlierFiles, Interface, KnownCallables, LocalId, Probes,
        Question, ScopeId, Unit, global_callables, is_coverable, lower, lower_with_probes,
    }
    kerbo_ir::passes {
        Functions, expect_one_run, fold, forward, inline, merge_charges, optimise, remove_dead_code,
        rest_from, resumable_loops, simplify, tidy_flow,
    }
}

values! {
    kerbo_ir {
        parse_and_validate: fn(&str, bool) -> Result<File, Vec<Diagnostic>>,
        validate: fn(&File, &str, bool) -> Vec<Diagnostic>,
    }
    kerbo_ir::analysis {
        likely_callee: fn(&'a Function, ValueId, &[Likely]) -> Option<(SlotId, &'a [ValueId])>,
        live_into: fn(&Function, BlockId) -> Vec<ValueId>,
        proven_kinds: fn(&Function, &FlowGraph) -> Vec<Kinds>,
    }
    kerbo_ir::ir { verify: fn(&Function) -> Result<(), String> }
    kerbo_ir::ir::intrinsic {
        ARM: &'a str, BUILTIN_DELEGATE: &'a str, COMPILE: &'a str, DELEGATE: &'a str, FAIL: &'a str,
        FOR_ITEM: &'a str, FOR_SOURCE: &'a str, FOR_VERSION: &'a str, IS_DELEGATE: &'a str,
        LOAD: &'a str, LOCK_CONTROL: &'a str, RANGE_STEP: &'a str, TALLY: &'a str,
        UNAVAILABLE: &'a str, UNLOCK_CONTROL: &'a str, WAIT: &'a str,
    }
    kerbo_ir::lower {
        global_callables: fn(&File) -> Vec<(String, CallableKind)>,
        is_coverable: fn(&Statement) -> bool,
        lower: fn(&mut Program, FileId, &File, &dyn EarlierFiles) -> Unit,
        lower_with_probes: fn(&mut Program, FileId, &File, &dyn EarlierFiles, Option<Probes>) ->
            Unit,
    }
    kerbo_ir::passes {
        expect_one_run: fn(&mut Function), fold: fn(&mut Function, &Program) -> bool,
        forward: fn(&mut Function),
        inline: fn(&mut Function, &Functions, &Expectations, &mut Program),
        merge_charges: fn(&mut Function),
        optimise: fn(&mut Function, &Functions, &Expectations, &mut Program),
        remove_dead_code: fn(&mut Function),
        rest_from: fn(&Function, BlockId, &Program) -> Function,
        resumable_loops: fn(&Function, &FlowGraph) -> Vec<BlockId>,
        simplify: fn(&mut Function, &Program), tidy_flow: fn(&mut Function) -> bool,
    }
}

literals! {
    kerbo_ir::ir::Block {
        parameters: Vec<ValueId>, instructions: Vec<ValueId>, exit: Exit, is_cold: bool,
    }
    BlockId { 0: u32 }
    BuiltinRef { slot: SlotId, entry: &'static Builtin }
    Captured { index: u32, declaration: (FileId, LocalId) }
    Function { slot: SlotId, values: Vec<Instruction>, blocks: Vec<kerbo_ir::ir::Block> }
    Instruction { op: Op, operands: Operands, origin: Origin }
    Origin { site: SiteId, inlined: u16 }
    ValueId { 0: u32 }
    kerbo_ir::lower::Interface {
        file: FileId, body: SlotId, defines: Vec<(String, CallableKind)>, assumptions: Assumptions,
    }
    LocalId { 0: u32 }
    ScopeId { 0: u32 }
    Unit { interface: kerbo_ir::lower::Interface, functions: Vec<Function> }
}

fields! {
    Dominators { preorder: Vec<BlockId> }
    FlowGraph { order: Vec<BlockId> }
    Likely { kinds: Kinds }
    Assumptions { flags: BTreeMap<(String, Question), SlotId> }
}

variants! {
    Exit {
        Jump { 0: BlockId, 1: Operands },
        Branch { condition: ValueId, then: BlockId, otherwise: BlockId }, Return { 0: ValueId },
        Unreachable,
    }
    Op {
        Constant { 0: Value }, Text { 0: SlotId }, Parameter, Callee, HasArgument, Argument,
        Successor, Resumed { 0: u32, 1: Kinds }, EnterScope { 0: ScopeId },
        LoadLocal { 0: LocalId }, StoreLocal { 0: LocalId }, ScopeEnvironment { 0: ScopeId },
        NewFrame { 0: u32 }, ParentFrame, LoadFrame { 0: Captured }, StoreFrame { 0: Captured },
        NewDelegate { 0: SlotId }, Environment, LoadGlobal { 0: SlotId }, StoreGlobal { 0: SlotId },
        IsPresent, HasTag { 0: Tag }, Coalesce, Require { 0: SlotId }, Binary { 0: Operator },
        Negate, Truth, Not, InRange, Advance, GetSuffix { 0: SlotId }, SetSuffix { 0: SlotId },
        GetIndex, SetIndex, GetKey { 0: SlotId }, SetKey { 0: SlotId }, Builtin { 0: BuiltinRef },
        CallMethod { 0: SlotId }, CallSuffix { 0: SlotId }, CallName { 0: SlotId }, CallValue,
        IsFunction { 0: SlotId }, IsBoundTo { 0: SlotId }, CallKnown { 0: SlotId },
        Charge { 0: u32 }, Safepoint, CheckDepth,
    }
    Answer { Yes, No, Maybe }
    CallableKind { Function, Lock }
    Probes { Passes, Opcodes }
    Question { Callable, Function, Lock }
}

members! {
    Dominators {
        new: fn(&FlowGraph) -> Self, dominates: fn(&Self, BlockId, BlockId) -> bool,
        frontiers: fn(&Self, &FlowGraph) -> Vec<Vec<BlockId>>,
    }
    Expectations {
        infer: fn(std::vec::IntoIter<&'a Function>, &Program) -> Self,
        extend: fn(&mut Self, std::vec::IntoIter<&'a Function>, &Program),
        observe_globals: fn(&mut Self, &Machine),
        expect_resumed: fn(&mut Self, &Function, BlockId, &Program),
        types: fn(&Self, &Function, &FlowGraph, &Program) -> Vec<Likely>,
        bound_function: fn(&Self, SlotId, &Program) -> Option<SlotId>,
    }
    FlowGraph {
        new: fn(&Function) -> Self, from: fn(&Function, BlockId) -> Self,
        block_count: fn(&Self) -> usize, predecessors: fn(&'a Self, BlockId) -> &'a [BlockId],
        is_reached: fn(&Self, BlockId) -> bool, position: fn(&Self, BlockId) -> u32,
        is_back_edge: fn(&Self, BlockId, BlockId) -> bool,
        forward_edges: fn(&'a Self, BlockId) -> _, is_loop_header: fn(&Self, BlockId) -> bool,
        has_nested_loops: fn(&Self) -> bool, outermost_loops: fn(&Self) -> Vec<Option<BlockId>>,
    }
    Kinds {
        NONE: Self, NUMBER: Self, BOOLEAN: Self, TEXT: Self, LIST: Self, LEXICON: Self,
        VECTOR: Self, DELEGATE: Self, OBJECT: Self, INTERNAL: Self, ABSENT: Self, VISIBLE: Self,
        ANY: Self, is_within: fn(Self, Self) -> bool, is_mixed: fn(Self) -> bool,
        overlaps: fn(Self, Self) -> bool, of_constant: fn(Value) -> Self,
        of_class: fn(&Class) -> Self, of_type: fn(Type) -> Option<Self>,
        of_operation: fn(Operator, Self, Self) -> Self,
    }
    Likely {
        function: fn(Self) -> Option<SlotId>, class: fn(Self) -> Option<&'static Class>,
        admits: fn(Self, Kinds) -> bool,
    }
    BlockId { ENTRY: Self, index: fn(Self) -> usize }
    BuiltinRef { function_name: fn(Self) -> &'static str }
    Exit {
        successors: fn(&'a Self) -> _, map_successors: fn(&mut Self, fn(BlockId) -> BlockId),
        operands: fn(&'a Self) -> &'a [ValueId],
        operands_mut: fn(&'a mut Self) -> &'a mut [ValueId],
    }
    Function {
        printed: fn(&'a Self, &'a Program) -> Printed<'a>, new: fn(SlotId) -> Self,
        add_block: fn(&mut Self) -> BlockId,
        add_value: fn(&mut Self, Op, &[ValueId], Origin) -> ValueId,
        append: fn(&mut Self, BlockId, Op, &[ValueId], Origin) -> ValueId,
        add_parameter: fn(&mut Self, BlockId) -> ValueId, constant: fn(&mut Self, Value) -> ValueId,
        as_constant: fn(&Self, ValueId) -> Option<Value>, block_ids: fn(&'a Self) -> _,
        instructions: fn(&'a Self) -> _, uses: fn(&'a Self) -> _, use_counts: fn(&Self) -> Vec<u32>,
        map_uses: fn(&mut Self, fn(ValueId) -> ValueId),
    }
    Op {
        is_constant: fn(Self) -> bool, runs_script: fn(Self) -> bool, is_total: fn(Self) -> bool,
        is_removable: fn(Self) -> bool, has_result: fn(Self) -> bool,
        operand_count: fn(Self) -> (usize, bool),
    }
    ValueId { index: fn(Self) -> usize }
    Assumptions { hold: fn(&Self, &KnownCallables, fn(&str, CallableKind) -> bool) -> bool }
    KnownCallables {
        add: fn(&mut Self, &[(String, CallableKind)]), allow_replacing: fn(&mut Self),
        make_way_for: fn(&mut Self, &File), holds: fn(&Self, &str, Question) -> bool,
    }
    Question { is_met_by: fn(Self, CallableKind) -> bool }
}

traits! {
    Dominators { Send, Sync }
    Expectations { Default, Send, Sync }
    FlowGraph { Send, Sync }
    Kinds { BitOr, Clone, Copy, Debug, Default, Eq, Hash, PartialEq, Send, Sub, Sync }
    Likely { Clone, Copy, Debug, Default, PartialEq, Send, Sync }
    kerbo_ir::ir::Block { Clone, Debug, Default, Send, Sync }
    BlockId { Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd, Send, Sync }
    BuiltinRef { Clone, Copy, Debug, Eq, Hash, PartialEq, Send, Sync }
    Captured { Clone, Copy, Debug, Eq, Hash, PartialEq, Send, Sync }
    Exit { Clone, Debug, Default, PartialEq, Send, Sync }
    Function {
        Clone, Debug, Index<BlockId>, Index<ValueId>, IndexMut<BlockId>, IndexMut<ValueId>, Send,
        Sync,
    }
    Instruction { Clone, Debug, Send, Sync }
    Op { Clone, Copy, Debug, Eq, Hash, PartialEq, Send, Sync }
    Origin { Clone, Copy, Debug, Default, Eq, PartialEq, Send, Sync }
    Printed<'a> { Display, Send, Sync }
    ValueId { Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd, Send, Sync }
    Answer { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Assumptions { Clone, Debug, Default, Deserialize<'a>, Send, Serialize, Sync }
    CallableKind { Clone, Copy, Debug, Deserialize<'a>, Eq, PartialEq, Send, Serialize, Sync }
    kerbo_ir::lower::Interface { Clone, Debug, Deserialize<'a>, Send, Serialize, Sync }
    KnownCallables { Clone, Default, EarlierFiles, Send, Sync }
    LocalId { Clone, Copy, Debug, Eq, Hash, PartialEq, Send, Sync }
    Probes { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Question {
        Clone, Copy, Debug, Deserialize<'a>, Eq, Ord, PartialEq, PartialOrd, Send, Serialize, Sync,
    }
    ScopeId { Clone, Copy, Debug, Eq, Hash, PartialEq, Send, Sync }
    Unit { Send, Sync }
}
