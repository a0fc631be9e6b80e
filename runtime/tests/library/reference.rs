//! Writes `docs/library/` from the tables, and checks that it is current. `UPDATE_EXPECT=1` renews it.
#![allow(clippy::unwrap_used)]

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use kerbo_runtime::builtins::{computer, flight, structures, windows as interface};
use kerbo_runtime::vm::tables::api::{self, Kind};
use kerbo_runtime::vm::tables::{self, Arity, Builtin, Class, MemberKind, Status, Type};

struct Page {
    file: &'static str,
    title: &'static str,
    variables: &'static [&'static [Builtin]],
    functions: &'static [&'static [Builtin]],
    classes: &'static [&'static Class],
}

macro_rules! page {
    ($folder:ident, $title:literal) => {
        Page {
            file: concat!(stringify!($folder), ".md"),
            title: $title,
            variables: $folder::VARIABLES,
            functions: $folder::FUNCTIONS,
            classes: $folder::CLASSES,
        }
    };
}

static PAGES: [Page; 4] = [
    page!(structures, "Numbers, text, collections, geometry and time"),
    page!(computer, "The computer: terminal, files and settings"),
    page!(flight, "Flight: vessels, bodies, orbits and controls"),
    page!(interface, "Windows, drawing, sound and add-ons"),
];

const NOTICE: &str = "<!-- Generated from the tables by `UPDATE_EXPECT=1 cargo test -p kerbo-runtime reference`. -->\n";

#[test]
fn the_reference_is_current() {
    assert_eq!(
        PAGES.len(),
        tables::CLASSES.len(),
        "each folder of tables needs a page"
    );
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/library");
    let pages = PAGES.iter().map(|page| (page.file, page.text()));
    for (file, text) in pages.chain([("README.md", index()), ("unavailable.md", unavailable())]) {
        let text = format!("{NOTICE}{text}");
        if std::env::var_os("UPDATE_EXPECT").is_some() {
            fs::create_dir_all(&folder)
                .and_then(|()| fs::write(folder.join(file), &text))
                .unwrap();
        }
        let written = fs::read_to_string(folder.join(file)).unwrap_or_default();
        assert!(
            written.lines().eq(text.lines()),
            "docs/library/{file} is stale: run this test with UPDATE_EXPECT=1"
        );
    }
}

#[test]
fn all_that_three_repositories_use_is_simulated_or_kept() {
    let popular = entries().filter(|entry| entry.repositories >= 3);
    let missing: Vec<_> = popular
        .filter(|&entry| status_of(entry).is_none())
        .collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn every_listed_kind_that_three_repositories_use_can_be_listed() {
    let kinds = api::entries().filter(|entry| entry.kind == Kind::List && entry.repositories >= 3);
    let listed = kerbo_runtime::builtins::flight::LISTINGS
        .iter()
        .map(|listing| listing.kind)
        .chain(["files"]);
    kinds.for_each(|entry| {
        assert!(
            listed.clone().any(|kind| kind == entry.spelling),
            "{entry:?}"
        )
    });
}

#[test]
fn what_kos_lets_a_script_set_can_be_set() {
    let settable = api::entries().filter(|entry| entry.is_settable);
    let in_tables = settable.filter_map(|entry| {
        let name = entry.names().next()?;
        let class = classes().find(|class| class.name == entry.owner);
        let builtin = if entry.kind == Kind::Variable {
            kerbo_runtime::vm::tables::variable(name)
        } else {
            class?.suffix(name)
        };
        Some((entry, builtin?))
    });
    let read_only: Vec<_> = in_tables
        .filter(|(_, builtin)| builtin.setter.is_none())
        .collect();
    assert!(read_only.is_empty(), "{read_only:?}");
}

fn index() -> String {
    let mut text = String::from(
        "# Library reference\n\nEach name of kOS's has one of three statuses. HASSUFFIX is true for all of them.\n\n\
         | Status | Meaning | Entries |\n|---|---|---|\n",
    );
    let count = |status| {
        entries()
            .filter(|&entry| status_of(entry) == status)
            .count()
    };
    text += &format!(
        "| simulated | Computed from the model. | {} |\n",
        count(Some(Status::Simulated))
    );
    text += &format!(
        "| *kept* | Stored and read back, with no other effect. | {} |\n",
        count(Some(Status::Kept))
    );
    text += &format!(
        "| [unavailable](unavailable.md) | An error that says so when it is used. | {} |\n",
        count(None)
    );
    text += "\nIn the tables, `name?` is an optional argument and `name…` any number of them. Empty parentheses after a\n\
             suffix may be left out. A type also has the suffixes of the one that it derives from.\n";
    for page in &PAGES {
        let links: Vec<String> = page.classes.iter().map(|class| link(class)).collect();
        text += &format!(
            "\n## [{}]({})\n\n{}\n",
            page.title,
            page.file,
            links.join(",\n")
        );
    }
    text
}

/// Without the words of statements: RUN, and what LIST lists.
fn entries() -> impl Iterator<Item = api::Entry> {
    api::entries()
        .filter(|entry| entry.kind != Kind::List && !["", "run"].contains(&entry.spelling))
}

/// `None` is unavailable.
fn status_of(entry: api::Entry) -> Option<Status> {
    let name = entry.names().next()?;
    let builtin = match entry.kind {
        Kind::Function => tables::function(name),
        Kind::Variable => tables::variable(name.split('.').next()?),
        Kind::Suffix => classes()
            .find(|class| class.name == entry.owner)?
            .suffix(name),
        Kind::Resource | Kind::List => return Some(Status::Simulated),
    };
    builtin.map(|builtin| builtin.status)
}

fn unavailable() -> String {
    let mut by_owner: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for entry in entries().filter(|&entry| status_of(entry).is_none()) {
        let owner = match entry.kind {
            Kind::Function => "(functions)",
            Kind::Variable => "(variables)",
            _ => entry.owner,
        };
        by_owner
            .entry(owner)
            .or_default()
            .extend(entry.names().map(|name| format!("`{name}`")));
    }
    let rows: String = by_owner
        .iter()
        .map(|(owner, names)| format!("| {owner} | {} |\n", names.join(", ")))
        .collect();
    format!(
        "# Unavailable names\n\nkOS has these, and kerbo does not model them.\n\n| Type | Names |\n|---|---|\n{rows}"
    )
}

impl Page {
    fn text(&self) -> String {
        let mut text = format!("# {}\n", self.title);
        text += &format!(
            "\n## Variables\n{}",
            table(self.variables.iter().copied().flatten())
        );
        text += &format!(
            "\n## Functions\n{}",
            table(self.functions.iter().copied().flatten())
        );
        for class in self.classes {
            let parent = class
                .parent
                .map(|parent| format!(" Derives from {}.", link(parent)))
                .unwrap_or_default();
            text += &format!(
                "\n## {}\n\n{}{parent}\n{}",
                class.name,
                class.documentation,
                table(class.suffixes)
            );
        }
        text
    }
}

fn classes() -> impl Iterator<Item = &'static Class> {
    PAGES.iter().flat_map(|page| page.classes).copied()
}

fn link(class: &Class) -> String {
    let page = PAGES
        .iter()
        .find(|page| page.classes.iter().any(|own| own.name == class.name));
    let page = page.unwrap_or_else(|| panic!("{} is not in its folder's CLASSES", class.name));
    format!(
        "[{}]({}#{})",
        class.name,
        page.file,
        class.name.to_lowercase()
    )
}

fn table(entries: impl IntoIterator<Item = &'static Builtin>) -> String {
    let rows: String = entries
        .into_iter()
        .filter(|entry| !entry.is_hidden())
        .map(row)
        .collect();
    if rows.is_empty() {
        rows
    } else {
        format!("\n| Name | Gives | Meaning |\n|---|---|---|\n{rows}")
    }
}

fn row(entry: &Builtin) -> String {
    let mut names: Vec<String> = entry.names.iter().map(|&name| name.to_owned()).collect();
    if entry.form != MemberKind::Property {
        names[0] += &format!("({})", parameters(entry));
    }
    let result = match entry.result {
        Type::Any => "any".to_owned(),
        Type::Nothing => String::new(),
        Type::Of(class) => link(class()),
    };
    let settable = if entry.setter.is_some() {
        ", settable"
    } else {
        ""
    };
    let kept = if entry.status == Status::Kept {
        "*Kept.* "
    } else {
        ""
    };
    format!(
        "| `{}` | {result}{settable} | {kept}{} |\n",
        names.join("`, `"),
        entry.documentation.replace('|', "\\|")
    )
}

fn parameters(entry: &Builtin) -> String {
    let parameters = entry.parameters.iter().map(|parameter| {
        let mark = match parameter.arity {
            Arity::Required => "",
            Arity::Optional => "?",
            Arity::Rest => "…",
        };
        let class = parameter
            .accepts
            .class()
            .map(|class| format!(": {}", class.name))
            .unwrap_or_default();
        format!("{}{mark}{class}", parameter.name)
    });
    parameters.collect::<Vec<_>>().join(", ")
}
