//! Completion inside strings: paths, keys, and the words that built-ins take or give.

use std::collections::BTreeSet;

use kerbo_grammar::{Span, fold_case};
use kerbo_runtime::builtins::flight::vocabulary;
use lsp_types::{CompletionItem, CompletionItemKind as Kind, CompletionTextEdit, TextEdit};

use crate::analysis::cursor::Cursor;
use crate::analysis::types::{Inference, classes};
use crate::view::View;

const PATH_FUNCTIONS: &str = "runpath runoncepath copypath movepath deletepath exists open cd \
    chdir create createdir path readjson writejson";

pub fn complete(view: View, cursor: &Cursor) -> Vec<CompletionItem> {
    let bodies = || vocabulary::bodies().into_iter();
    let offer = |words: &mut dyn Iterator<Item = &str>| {
        Vec::from_iter(words.map(|word| item(view, cursor.typed, word, Kind::VALUE)))
    };
    match cursor.word(1).as_str() {
        "run" | "once" | "compile" | "edit" => paths(view, cursor.typed),
        "[" => {
            let object = cursor.chain_before(cursor.tokens.len() - 1);
            let owner = object
                .as_ref()
                .and_then(|it| Inference::default().at(view, cursor.typed.start, it));
            offer(
                &mut owner
                    .into_iter()
                    .flat_map(|it| it.keys())
                    .map(|(key, ..)| key),
            )
        }
        "=" | "<>" | "to" => match (cursor.word(2).as_str(), cursor.word(4).as_str()) {
            ("target", _) | ("name", "body") => offer(&mut bodies()),
            ("typename", _) => offer(&mut classes().map(|class| class.name)),
            _ => offer(&mut known_words(view, cursor).into_iter().flatten()),
        },
        _ => match cursor
            .open_call()
            .map(|call| cursor.word_before(call.open, 1))
            .as_deref()
        {
            Some("body" | "bodyexists" | "bodyatmosphere") => offer(&mut bodies()),
            Some("istype") => offer(&mut classes().map(|class| class.name)),
            Some(name) if PATH_FUNCTIONS.split(' ').any(|it| it == name) => {
                paths(view, cursor.typed)
            }
            _ => Vec::new(),
        },
    }
}

/// The strings that a variable or suffix can be compared with or set to, where they are few.
fn known_words(view: View, cursor: &Cursor) -> Option<Vec<&'static str>> {
    let name = cursor.word(2);
    let words = if cursor.word(1) == "to" {
        vocabulary::settings
    } else {
        vocabulary::readings
    };
    if cursor.word(3) != ":" {
        return words("", &name);
    }
    let object = cursor.chain_before(cursor.tokens.len() - 3)?;
    match Inference::default().at(view, cursor.typed.start, &object) {
        Some(owner) => owner.relatives().find_map(|class| words(class.name, &name)),
        None => classes().find_map(|class| words(class.name, &name)),
    }
}

/// The files and folders in the folder that has been typed so far. Scripts copy the archive's
/// files to other volumes, so every volume is taken to look like it.
pub fn paths(view: View, typed: Span) -> Vec<CompletionItem> {
    let written = view.slice(typed);
    let name_start = written.rfind(['/', ':']).map_or(0, |last| last + 1);
    let folder = written[..name_start].rsplit(':').next().unwrap_or_default();
    let mut folders = vec![fold_case(folder.trim_start_matches('/'))];
    if !written.contains(':')
        && !written.starts_with('/')
        && let Some((own, _)) = view.path_in_archive().rsplit_once('/')
    {
        folders.push(fold_case(&format!("{own}/{folder}")));
    }
    let mut entries = BTreeSet::new();
    for document in view.checker.documents() {
        let path = document.path();
        for folder in folders
            .iter()
            .filter(|folder| fold_case(path).starts_with(*folder))
        {
            entries.extend(path.split_inclusive('/').nth(folder.matches('/').count()));
        }
    }
    let replaced = Span {
        start: typed.start + name_start as u32,
        ..typed
    };
    let entry = |name: &str| match name.strip_suffix('/') {
        Some(folder) => item(view, replaced, folder, Kind::FOLDER),
        None => item(view, replaced, name, Kind::FILE),
    };
    entries.into_iter().map(entry).collect()
}

/// The editor's idea of a word ends at a period or a space, so the item says what it replaces.
fn item(view: View, replaced: Span, text: &str, kind: Kind) -> CompletionItem {
    let edit = TextEdit::new(view.range(replaced), text.to_owned());
    CompletionItem {
        label: text.to_owned(),
        kind: Some(kind),
        text_edit: Some(CompletionTextEdit::Edit(edit)),
        ..CompletionItem::default()
    }
}
