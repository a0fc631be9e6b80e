//! From IR to bytecode. Charges ride on the next jump or call, and a test is fused with its branch.

mod exits;
mod peephole;
mod registers;
mod select;

use kerbo_ir::analysis::FlowGraph;
use kerbo_ir::ir::{BlockId, Function, Op, ValueId};
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::program::Program;

use self::registers::{Assignment, assign, constant_of};
use crate::bytecode::{Bytecode, Entry, FEWEST_CONSTANTS, Instruction, Operands, Register};

/// A loop at whose head native code may take over.
pub struct HotLoop {
    pub header: BlockId,
    /// What each pass adds to the function's hotness.
    pub work: u32,
}

/// `loops` are sorted. Unless it `optimises`, built-ins and calls go the general way.
pub fn translate(
    mut function: Function,
    loops: &[HotLoop],
    machine: &Machine,
    optimises: bool,
) -> Bytecode {
    let graph = FlowGraph::new(&function);
    let use_counts = function.use_counts();
    if optimises {
        registers::sink_steps(&mut function, &use_counts);
    }
    let assignment = assign(&function, &graph.order, &use_counts, machine.context());
    let mut order = graph.order.clone();
    order.sort_by_key(|&block| function[block].is_cold && block != BlockId::ENTRY);

    let mut translator = Translator {
        function: &function,
        graph: &graph,
        machine,
        use_counts,
        assignment: &assignment,
        loops,
        optimises,
        scratch_count: 1,
        instructions: Vec::new(),
        sources: Vec::new(),
        operands: Vec::new(),
        cost: 0,
    };
    let mut starts = vec![0; function.blocks.len()];
    for (position, &block) in order.iter().enumerate() {
        starts[block.index()] = translator.instructions.len() as i32;
        translator.block(block, order.get(position + 1).copied());
    }
    let Translator {
        mut instructions,
        sources,
        operands,
        scratch_count,
        ..
    } = translator;

    peephole::resolve_blocks(&mut instructions, &starts);
    let mut entries = vec![Entry::default(); assignment.argument_count as usize + 1];
    if optimises {
        peephole::thread_jumps(&mut instructions);
        peephole::combine(&mut instructions);
        for (count, entry) in (0..).zip(&mut entries) {
            *entry = peephole::entry(&instructions, count);
        }
    }
    peephole::make_relative(&mut instructions);

    Bytecode {
        function,
        instructions,
        sources,
        operands,
        first_constants: std::array::from_fn(|position| assignment.constants[position]),
        more_constants: assignment.constants[FEWEST_CONSTANTS..].to_vec(),
        first_argument: assignment.first_argument,
        entries,
        scratch: assignment.count,
        register_count: assignment.count + scratch_count,
        registers: assignment.registers,
        loops: loops.iter().map(|hot| hot.header).collect(),
    }
}

struct Translator<'a> {
    function: &'a Function,
    graph: &'a FlowGraph,
    machine: &'a Machine,
    use_counts: Vec<u32>,
    assignment: &'a Assignment,
    loops: &'a [HotLoop],
    optimises: bool,
    scratch_count: u32,
    instructions: Vec<Instruction>,
    sources: Vec<ValueId>,
    operands: Vec<Register>,
    /// What has been charged, and is not yet on an instruction.
    cost: u32,
}

impl<'a> Translator<'a> {
    fn block(&mut self, id: BlockId, next: Option<BlockId>) {
        let block = &self.function[id];
        if let Some((number, work)) = self.hot_loop(id) {
            self.push_plain(Instruction::LoopHead { number, work });
        }
        let fused_test = self.fusable_test(id);
        let is_prepaid = self.is_prepaid(id);
        let mut values = block.instructions.iter().copied().peekable();
        while let Some(value) = values.next() {
            let operands = &self.function[value].operands;
            self.scratch_count = self.scratch_count.max(operands.len() as u32);
            if block.is_cold {
                self.load_cold_constants(operands);
            }
            let is_only_use = |&next: &ValueId| {
                matches!(self.function[next].op, Op::Require(_))
                    && self.function[next].operands[0] == value
                    && self.use_counts[value.index()] == 1
            };
            match self.function[value].op {
                Op::Charge(_) if is_prepaid => {}
                Op::Charge(cost) => self.cost += cost,
                Op::LoadGlobal(_) | Op::LoadFrame(_)
                    if let Some(required) = values.next_if(is_only_use) =>
                {
                    self.push(self.select_read(value, required), required);
                }
                _ if fused_test == Some(value) || self.assignment.is_given(value) => {}
                _ => {
                    let instruction = self.select(value);
                    self.push(instruction, value);
                }
            }
        }
        if block.is_cold {
            self.load_cold_constants(block.exit.operands());
        }
        self.exit(&block.exit, fused_test, next);
    }

    fn load_cold_constants(&mut self, operands: &[ValueId]) {
        for &operand in operands {
            if let Some(constant) = constant_of(self.function, operand, self.machine.context())
                && !self.assignment.is_given(operand)
            {
                self.push_plain(Instruction::Constant(self.register(operand), constant));
            }
        }
    }

    /// The number of the loop that this block heads, and the work of a pass.
    fn hot_loop(&self, block: BlockId) -> Option<(u32, u32)> {
        let number = self
            .loops
            .binary_search_by_key(&block, |hot| hot.header)
            .ok()?;
        Some((number as u32, self.loops[number].work))
    }

    fn push(&mut self, instruction: Instruction, source: ValueId) {
        self.instructions.push(instruction);
        self.sources.push(source);
    }

    /// For an instruction that cannot fail.
    fn push_plain(&mut self, instruction: Instruction) {
        self.push(instruction, ValueId(0));
    }

    fn program(&self) -> &'a Program {
        &self.machine.program
    }

    fn register(&self, value: ValueId) -> Register {
        self.assignment.registers[value.index()]
    }

    /// The registers of an instruction's first operands. The last stands in for any that it lacks.
    fn operand_registers(&self, value: ValueId) -> [Register; 3] {
        let operands = &self.function[value].operands;
        [0, 1, 2].map(|position| {
            let operand = operands.get(position).or(operands.last());
            operand.map_or(0, |&operand| self.register(operand))
        })
    }

    fn operand_list(&mut self, values: &[ValueId]) -> Operands {
        let start = self.operands.len() as u32;
        let registers = &self.assignment.registers;
        self.operands
            .extend(values.iter().map(|value| registers[value.index()]));
        Operands {
            start,
            count: values.len() as u32,
        }
    }

    fn take_cost(&mut self) -> u32 {
        std::mem::take(&mut self.cost)
    }
}
