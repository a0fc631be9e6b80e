//! Gives locals the shortest names. A global keeps its own, since any script may use it.
//!
//! The locals that one use may mean form a group, which is renamed as one. Two groups may share a
//! name unless a use of one stands in a scope of the other.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use kerbo_grammar::ast::Name;
use kerbo_grammar::{Span, TokenKind};
use kerbo_runtime::vm::tables::api;
use kerbo_sema::names::{BindingId, Key, Reference, Resolution, Role};
use kerbo_sema::operations::is_builtin_function;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Tokens;
use crate::archive::SharedNames;

/// No name of one or two letters that is a keyword is given out, nor `e`, which begins an exponent.
const KEYWORDS: [&str; 9] = ["at", "do", "e", "if", "in", "is", "on", "or", "to"];
const FIRST_LETTERS: &str = "abcdefghijklmnopqrstuvwxyz_";

#[derive(Default)]
struct Group<'a> {
    name: &'a str,
    /// Where it is declared and used, in order.
    offsets: Vec<u32>,
    scopes: Vec<Span>,
    is_kept: bool,
    /// A use may come before the declaration has run, and would then go on to a global.
    is_uncertain: bool,
}

impl Group<'_> {
    fn is_seen_by(&self, other: &Self) -> bool {
        self.scopes.iter().any(|scope| {
            let first = other.offsets.partition_point(|&at| at < scope.start);
            other.offsets.get(first).is_some_and(|&at| at < scope.end)
        })
    }

    /// Two uncertain groups could also meet in a global.
    fn clashes_with(&self, other: &Self) -> bool {
        self.is_seen_by(other) || other.is_seen_by(self) || self.is_uncertain && other.is_uncertain
    }
}

pub(super) fn rename(tokens: &mut Tokens, resolution: &Resolution, shared: &SharedNames) {
    let mut groups = groups_of(resolution, shared);
    let mut kept = FxHashSet::from_iter(resolution.globals.keys().copied());
    for used in &resolution.references {
        if !used.may_be_local() {
            kept.insert(&used.name.text);
        }
    }
    // DEFINED of a string such as "$x" looks for that variable.
    let strings = tokens
        .all
        .iter()
        .filter(|token| token.kind == TokenKind::String);
    let strings = strings.map(|token| token.span.slice(tokens.text));
    let spelt = strings.filter_map(|string| string.strip_prefix("\"$"));
    let spelt =
        FxHashSet::from_iter(spelt.map(|name| name.trim_end_matches(['"', '*']).to_lowercase()));
    for group in &mut groups {
        group.is_kept |= spelt.contains(group.name);
        if group.is_kept {
            kept.insert(group.name);
        }
    }
    groups.retain(|group| !group.is_kept);
    groups.sort_by_key(|group| Reverse(group.offsets.len()));

    let is_free = |name: &String| {
        !KEYWORDS.contains(&name.as_str())
            && !kept.contains(name.as_str())
            && !shared.callables.contains(name)
            && !is_builtin(name)
    };
    let mut fresh = (0..).map(short_name).filter(is_free);
    let mut given: Vec<(String, Vec<&Group>)> = Vec::new();
    for group in &groups {
        let mut number = 0;
        loop {
            if number == given.len() {
                given.extend(fresh.next().map(|name| (name, Vec::new())));
            }
            let (name, holders) = &mut given[number];
            let may_meet_global = group.is_uncertain && shared.globals.contains(name);
            if !may_meet_global && !holders.iter().any(|holder| holder.clashes_with(group)) {
                holders.push(group);
                for &offset in &group.offsets {
                    tokens.respell(tokens.at(offset), name.clone());
                }
                break;
            }
            number += 1;
        }
    }
}

fn is_builtin(name: &str) -> bool {
    is_builtin_function(name) || api::variable(name).is_some()
}

/// The names in order of length. The longer ones end in digits, as no keyword does.
fn short_name(number: usize) -> String {
    let letter = |letters: &str, index: usize| char::from(letters.as_bytes()[index]);
    let first = letter(FIRST_LETTERS, number % FIRST_LETTERS.len());
    match number / FIRST_LETTERS.len() {
        0 => first.to_string(),
        round if round <= FIRST_LETTERS.len() => {
            format!("{first}{}", letter(FIRST_LETTERS, round - 1))
        }
        round => format!("{first}{}", round - FIRST_LETTERS.len() - 1),
    }
}

fn groups_of<'a>(resolution: &'a Resolution, shared: &SharedNames) -> Vec<Group<'a>> {
    let mut sets = Sets(Vec::from_iter(0..resolution.scopes.binding_count()));
    // The uncertain locals of one name may meet in its global, so they stay together.
    let mut uncertain = FxHashMap::<&str, BindingId>::default();
    for used in &resolution.references {
        let mut locals = used.locals();
        let Some(first) = locals.next() else {
            continue;
        };
        for other in locals {
            sets.join(first, other);
        }
        if !is_certain(used) {
            sets.join(first, *uncertain.entry(&used.name.text).or_insert(first));
        }
    }

    let mut groups = BTreeMap::<usize, Group>::new();
    for (id, symbol) in resolution.locals() {
        let binding = &resolution.scopes[id];
        let (Key::Variable(name) | Key::Callable(name)) = binding.key;
        let group = groups.entry(sets.find(id.index())).or_default();
        group.name = name;
        group.scopes.push(resolution.scopes[binding.scope].span);
        let declared = symbol.definitions.iter().filter(|it| it.is_declaration);
        for Name { span, .. } in declared.map(|definition| definition.name) {
            group.offsets.push(span.start);
            // The variable of FOR is declared before its scope begins.
            group.scopes.push(*span);
        }
        // A lock reaches the variable of its name once it is released, wherever that is.
        group.is_kept |= resolution.locks.contains_key(name)
            || shared.callables.contains(name)
            || is_builtin(name);
    }
    for used in &resolution.references {
        let Some(first) = used.locals().next() else {
            continue;
        };
        let group = groups.entry(sets.find(first.index())).or_default();
        group.offsets.push(used.name.span.start);
        group.is_uncertain |= !is_certain(used);
        group.is_kept |= used.may_be_global
            || !is_certain(used) && shared.globals.contains(group.name)
            || !is_certain(used) && matches!(used.role, Role::Probe);
    }
    for group in groups.values_mut() {
        group.offsets.sort_unstable();
    }
    groups.into_values().collect()
}

/// Whether the use is sure to find a local.
fn is_certain(used: &Reference) -> bool {
    let is_write = matches!(used.role, Role::Write(_) | Role::Toggle | Role::Unset);
    used.lookup.variable.is_certain || used.lookup.callable.is_certain && !is_write
}

/// Disjoint sets of bindings, in which each points towards the first of its set.
struct Sets(Vec<usize>);

impl Sets {
    fn find(&mut self, mut index: usize) -> usize {
        while self.0[index] != index {
            self.0[index] = self.0[self.0[index]];
            index = self.0[index];
        }
        index
    }

    fn join(&mut self, first: BindingId, second: BindingId) {
        let first = self.find(first.index());
        let second = self.find(second.index());
        self.0[first.max(second)] = first.min(second);
    }
}
