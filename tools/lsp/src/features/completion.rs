//! Completion of names and suffixes. The editor does the filtering.

use std::collections::HashSet;

use kerbo_format::KeywordCase;
use kerbo_grammar::{fold_case, keywords};
use kerbo_runtime::vm::tables::{self, Class, api};
use kerbo_sema::names::Symbol;
use lsp_types::{CompletionItem, CompletionItemKind as Kind, Documentation};

use super::strings;
use crate::analysis::cursor::{Cursor, Surroundings};
use crate::analysis::describe::{Description, markdown};
use crate::analysis::types::{Inference, Type, classes, visible_locals};
use crate::view::View;

pub fn complete(view: View, offset: u32) -> Vec<CompletionItem> {
    let cursor = Cursor::new(view.text(), offset);
    let typed = view.slice(cursor.typed);
    let shouts = typed.contains(char::is_uppercase) && !typed.contains(char::is_lowercase);
    let mut list = List {
        view,
        shouts,
        items: Vec::new(),
        seen: HashSet::new(),
        rank: 0,
    };
    match (cursor.surroundings, cursor.word(1).as_str()) {
        (Surroundings::Other, _) => {}
        (Surroundings::String, _) => return strings::complete(view, &cursor),
        (_, "run" | "once") => return strings::paths(view, cursor.typed),
        (_, ":") => {
            let object = cursor.chain_before(cursor.tokens.len() - 1);
            let owner = object
                .as_ref()
                .and_then(|it| Inference::default().at(view, offset, it));
            list.suffixes(owner);
        }
        (_, "list") => {
            let lists = api::entries().filter(|entry| entry.kind == api::Kind::List);
            for name in lists.flat_map(api::Entry::names) {
                list.add(&list.cased(name), Kind::ENUM_MEMBER, None);
            }
        }
        // A new name is the author's to choose.
        (_, "function" | "parameter" | "for") => {}
        // The characters that open a string or a folder also ask for completion.
        _ if typed.is_empty() && view.text()[..offset as usize].ends_with(['"', '/']) => {}
        _ => list.names(cursor.typed.start),
    }
    list.items
}

struct List<'a> {
    view: View<'a>,
    /// The author is typing in capitals.
    shouts: bool,
    items: Vec<CompletionItem>,
    seen: HashSet<String>,
    /// Items are sorted by this, and then by name.
    rank: u8,
}

impl List<'_> {
    /// Of two items with one name, the first stays.
    fn add(&mut self, label: &str, kind: Kind, description: Option<Description>) {
        let folded = fold_case(label);
        let sort_text = Some(format!("{}{folded}", self.rank));
        if self.seen.insert(folded) {
            let text = description
                .as_ref()
                .map(|it| it.text.clone())
                .filter(|it| !it.is_empty());
            self.items.push(CompletionItem {
                label: label.to_owned(),
                kind: Some(kind),
                detail: description.map(|it| it.heading()),
                documentation: text.map(|text| Documentation::MarkupContent(markdown(text))),
                sort_text,
                ..CompletionItem::default()
            });
        }
    }

    fn cased(&self, name: &str) -> String {
        if self.shouts {
            name.to_uppercase()
        } else {
            name.to_owned()
        }
    }

    fn add_symbol(&mut self, view: View, symbol: &Symbol) {
        let description = Description::of_definition(view, symbol.definitions[0]);
        let kind = if description.parameters.is_some() {
            Kind::FUNCTION
        } else {
            Kind::VARIABLE
        };
        self.add(&description.name.clone(), kind, Some(description));
    }

    fn names(&mut self, offset: u32) {
        let view = self.view;
        // The word that is being typed may already count as a definition.
        let is_elsewhere = |symbol: &Symbol| {
            symbol
                .definitions
                .iter()
                .any(|it| it.name.span.start != offset)
        };
        for symbol in visible_locals(view, offset).chain(view.names().globals.values()) {
            if is_elsewhere(symbol) && api::variable(&symbol.definitions[0].name.text).is_none() {
                self.add_symbol(view, symbol);
            }
        }
        self.rank = 1;
        for name in api::global_names() {
            let label = self.cased(name);
            let variable = tables::variable(name);
            let description = match variable.or_else(|| tables::function(name)) {
                Some(builtin) => Description::of_builtin(label.clone(), builtin),
                None => Description::unavailable(label.clone()),
            };
            let is_variable = api::variable(name).is_some();
            self.add(
                &label,
                if is_variable {
                    Kind::VARIABLE
                } else {
                    Kind::FUNCTION
                },
                Some(description),
            );
        }
        for keyword in keywords() {
            let label = match view.settings.style.keyword_case {
                KeywordCase::Keep => self.cased(keyword),
                KeywordCase::Lower => keyword.to_owned(),
                KeywordCase::Upper => keyword.to_uppercase(),
            };
            self.add(&label, Kind::KEYWORD, None);
        }
        let run = HashSet::<usize>::from_iter(view.checker.runs(view.file).map(|(_, file)| file));
        let mut others = Vec::from_iter(view.checker.definers());
        others.retain(|(name, _)| !view.names().globals.contains_key(*name));
        others.sort_unstable();
        for (name, files) in others {
            let near = files.iter().find(|file| run.contains(file));
            self.rank = if near.is_some() { 0 } else { 2 };
            let owner = view.with(*near.unwrap_or(&files[0]));
            self.add_symbol(owner, &owner.names().globals[name]);
        }
    }

    fn suffixes(&mut self, owner: Option<Type>) {
        let Some(owner) = owner else {
            for class in classes() {
                self.class(class);
            }
            return self.used_keys();
        };
        for (key, ..) in owner.keys() {
            self.add(key, Kind::FIELD, None);
        }
        for class in owner.relatives() {
            let is_derived = !owner.class.lineage().any(|it| it == class);
            self.rank = if is_derived {
                3
            } else if class.parent.is_none() {
                2
            } else {
                1
            };
            self.class(class);
        }
        if owner.class.name == "Lexicon" {
            self.used_keys();
        }
    }

    fn class(&mut self, class: &'static Class) {
        for suffix in class.suffixes {
            let kind = if suffix.is_method() {
                Kind::METHOD
            } else {
                Kind::PROPERTY
            };
            for name in suffix.names {
                let description = Description::of_builtin(format!("{}:{name}", class.name), suffix);
                self.add(&self.cased(name), kind, Some(description));
            }
        }
        let is_resource =
            |entry: &api::Entry| entry.kind == api::Kind::Resource && entry.owner == class.name;
        if matches!(class.name, "Vessel" | "Stage") {
            for name in api::entries()
                .filter(is_resource)
                .flat_map(api::Entry::names)
            {
                self.add(&self.cased(name), Kind::PROPERTY, None);
            }
        }
        for name in api::suffixes_of(class.name).filter(|name| class.suffix(name).is_none()) {
            let description = Description::unavailable(format!("{}:{name}", class.name));
            self.add(&self.cased(name), Kind::PROPERTY, Some(description));
        }
    }

    /// What this file sets as a suffix, and so may be a key of any lexicon.
    fn used_keys(&mut self) {
        self.rank = 4;
        let view = self.view;
        for access in view.names().accesses.iter().filter(|it| it.role.is_write()) {
            self.add(view.slice(access.name.span), Kind::FIELD, None);
        }
    }
}
