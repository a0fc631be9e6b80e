//! Where hot code has the context's address.
//!
//! It is loaded anew after each call, rather than kept across it. One copy for the whole function
//! would be spilled as soon as registers ran short anywhere, and then be loaded at every use.

use cranelift_codegen::entity::SecondaryMap;
use cranelift_codegen::ir as clif;
use kerbo_typed::analysis::{Cfg, Dominators, innermost_loops};
use kerbo_typed::ir::{Block, Exit, Function};

use super::translator::Translator;

/// The address, and the block that loaded it.
type Loaded = (clif::Value, Block);

pub struct ContextCopies {
    cfg: Cfg,
    dominators: Dominators,
    is_cold: SecondaryMap<Block, bool>,
    /// The headers of the loops that call nothing, and so can keep one copy throughout.
    is_quiet_header: SecondaryMap<Block, bool>,
    after: SecondaryMap<Block, Option<Loaded>>,
    /// The start, which has the function's own parameter.
    given: Option<Loaded>,
    block: Option<Block>,
    current: Option<Loaded>,
}

impl ContextCopies {
    pub fn new(function: &Function, parameter: clif::Value) -> Self {
        let cfg = Cfg::new(function);
        let mut is_quiet_header = SecondaryMap::new();
        for found in innermost_loops(function, &cfg) {
            is_quiet_header[found.header] = !found.calls(function);
        }
        Self {
            dominators: Dominators::new(&cfg),
            cfg,
            is_cold: function
                .blocks
                .iter()
                .map(|(block, data)| (block, data.is_cold))
                .collect(),
            is_quiet_header,
            after: SecondaryMap::new(),
            given: function.start.map(|start| (parameter, start)),
            block: None,
            current: None,
        }
    }

    /// A block starts with the copy that all the usual ways into it end with.
    pub fn enter(&mut self, block: Block) {
        let is_usual = |&&from: &&Block| {
            let goes_round = self.is_quiet_header[block] && self.cfg.is_back_edge(from, block);
            !self.is_cold[from] && !goes_round
        };
        let brought = self
            .cfg
            .predecessors(block)
            .iter()
            .filter(is_usual)
            .map(|&from| self.after[from]);
        let shared = brought.reduce(|all, next| all.filter(|_| all == next));
        self.block = Some(block);
        self.current = shared
            .unwrap_or(self.given.filter(|&(_, start)| start == block))
            .filter(|&(_, home)| self.dominators.dominates(home, block));
    }

    pub fn forget(&mut self) {
        self.current = None;
    }
}

impl Translator<'_, '_> {
    /// Hot code must ask where it dominates the rest of its block.
    pub fn context(&mut self) -> clif::Value {
        if self.is_cold {
            return self.context_argument();
        }
        let known = self.contexts.current.map(|(address, _)| address);
        known.unwrap_or_else(|| {
            let address = self.context_argument();
            self.contexts.current = self.contexts.block.map(|block| (address, block));
            address
        })
    }

    pub fn hand_on_context(&mut self, block: Block) {
        if matches!(self.function[block].exit, Exit::Jump(target, _) if self.contexts.is_quiet_header[target])
        {
            self.context();
        }
        self.contexts.after[block] = self.contexts.current;
    }
}
