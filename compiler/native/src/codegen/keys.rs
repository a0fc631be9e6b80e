//! The search for a constant key of a lexicon, through its inline cache.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, types};
use kerbo_runtime::builtins::fast::Kernel;
use kerbo_runtime::vm::abi::offsets;
use kerbo_runtime::vm::heap::layout;
use kerbo_runtime::vm::program::SlotId;
use kerbo_typed::ir::Value;

use super::translator::Translator;

impl Translator<'_, '_> {
    /// The address of the key's entry. If it has none, this jumps to `missing` or else gives null.
    ///
    /// The cache has the position at which the key was last found. Failing that, a small lexicon is
    /// searched for the same string, so records with their keys in other orders need no call.
    pub fn find_key(
        &mut self,
        cache: SlotId,
        lexicon: Value,
        missing: Option<clif::Block>,
    ) -> clif::Value {
        let lexicon = self.value(lexicon);
        let entries = self.load(types::I64, lexicon, layout::LEXICON_ENTRIES);
        let at_cached_position = |translator: &mut Self, slow| {
            let position = translator.load_context(offsets::cached_position(cache));
            let used = translator.load_half(lexicon, layout::LEXICON_USED);
            let is_used = translator
                .builder
                .ins()
                .icmp(IntCC::UnsignedLessThan, position, used);
            translator.unless_jump(is_used, slow);
            let distance = translator.distance(position, layout::ENTRY_SIZE);
            let is_found = translator.has_cached_key(entries, distance, cache);
            translator.unless_jump(is_found, slow);
            distance
        };
        // The paths meet with a distance, so that the addition can be part of a load.
        let distance = self.with_slow_path(at_cached_position, |translator, found| {
            translator.search(cache, lexicon, entries, found);
            let cache = translator.word(cache.0.into());
            let entry = translator.request_kernel(Kernel::FindKey, &[cache, lexicon]);
            if let Some(missing) = missing {
                translator.unless_jump(entry, missing);
            }
            translator.builder.ins().isub(entry, entries)
        });
        self.builder.ins().iadd(entries, distance)
    }

    fn has_cached_key(
        &mut self,
        entries: clif::Value,
        distance: clif::Value,
        cache: SlotId,
    ) -> clif::Value {
        let entry = self.builder.ins().iadd(entries, distance);
        let key = self.load(types::I64, entry, 0);
        let cached = self.load_context(offsets::cached_key(cache));
        self.builder.ins().icmp(IntCC::Equal, key, cached)
    }

    /// Jumps to `found` with the entry's distance, or goes on if the runtime must look.
    fn search(
        &mut self,
        cache: SlotId,
        lexicon: clif::Value,
        entries: clif::Value,
        found: clif::Block,
    ) {
        const LONGEST_SEARCH: u64 = 16;
        let [head, hit, miss] = [(); 3].map(|()| self.builder.create_block());
        let remaining = self.builder.append_block_param(head, types::I64);
        let used = self.load_half(lexicon, layout::LEXICON_USED);
        let is_small = self.compare_word(used, IntCC::UnsignedLessThanOrEqual, LONGEST_SEARCH);
        self.unless_jump(is_small, miss);
        self.builder.ins().jump(head, &[used.into()]);

        self.switch_to(head);
        self.unless_jump(remaining, miss);
        let position = self.builder.ins().iadd_imm_s(remaining, -1);
        let distance = self.distance(position, layout::ENTRY_SIZE);
        let is_found = self.has_cached_key(entries, distance, cache);
        let next = self.builder.create_block();
        self.builder.ins().brif(is_found, hit, &[], next, &[]);
        self.switch_to(next);
        self.builder.ins().jump(head, &[position.into()]);

        self.switch_to(hit);
        self.store_context(position, offsets::cached_position(cache));
        self.builder.ins().jump(found, &[distance.into()]);
        self.switch_to(miss);
    }
}
