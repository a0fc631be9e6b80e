//! Reads a crate's modules: what each defines and imports, and every path that its code names.
//!
//! Paths are found among the tokens, so those in macros count too. Test code is left out.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Attribute, Item, ItemMod, UseTree, Visibility};

/// The segments of a path. That of a module starts below `crate`, so the root's is empty.
pub type Segments = Vec<String>;

#[derive(Default)]
pub struct Module {
    pub definitions: Vec<String>,
    /// The path, as it is written, for each name that `use` binds.
    pub imports: BTreeMap<String, Vec<Segments>>,
    pub globs: Vec<Segments>,
    pub mentions: Vec<Mention>,
}

pub struct Mention {
    pub path: Segments,
    /// The name of the item that it stands in, or of the type of the `impl`. A `use` has none.
    pub item: Option<String>,
    pub is_reexport: bool,
}

#[derive(Default)]
pub struct Crate {
    pub modules: BTreeMap<Segments, Module>,
}

impl Crate {
    pub fn read(root: &Path) -> Self {
        let mut this = Self::default();
        this.add_items(&[], &parse(root), root.parent().unwrap(), root);
        this
    }

    /// `folder` holds the files of the module's children, and `file` the module itself.
    fn add_items(&mut self, path: &[String], items: &[Item], folder: &Path, file: &Path) {
        let mut module = self.modules.remove(path).unwrap_or_default();
        let mut exported_macros = Vec::new();
        for item in items {
            let tokens = item.to_token_stream();
            if is_test_code(&tokens) {
                continue;
            }
            match item {
                Item::Mod(_) => {}
                Item::Use(item) => {
                    let is_reexport = matches!(item.vis, Visibility::Public(_));
                    module.add_use(&item.tree, Vec::new(), is_reexport);
                }
                _ => module.add_item(item, tokens),
            }
            if let Item::Macro(item) = item
                && attribute(&item.attrs, "macro_export").is_some()
            {
                exported_macros.extend(item.ident.as_ref().map(ToString::to_string));
            }
        }
        self.modules.insert(path.to_vec(), module);
        for name in exported_macros {
            let target = [&["crate".to_owned()], path, std::slice::from_ref(&name)].concat();
            let root = self.modules.get_mut(&Vec::new()).unwrap();
            root.imports.entry(name).or_default().push(target);
        }
        for item in items {
            if let Item::Mod(child) = item
                && !is_test_code(&item.to_token_stream())
            {
                self.add_child(path, child, folder, file);
            }
        }
    }

    fn add_child(&mut self, parent: &[String], child: &ItemMod, folder: &Path, file: &Path) {
        let name = child.ident.to_string();
        let path = [parent, std::slice::from_ref(&name)].concat();
        let own_folder = folder.join(&name);
        if let Some((_, items)) = &child.content {
            return self.add_items(&path, items, &own_folder, file);
        }
        if let Some(given) = attribute(&child.attrs, "path") {
            let value = &given.meta.require_name_value().unwrap().value;
            let text: syn::LitStr = syn::parse2(value.to_token_stream()).unwrap();
            let file = file.with_file_name(text.value());
            return self.add_items(&path, &parse(&file), file.parent().unwrap(), &file);
        }
        let candidates = [own_folder.with_extension("rs"), own_folder.join("mod.rs")];
        let file = candidates.iter().find(|file| file.is_file()).unwrap();
        self.add_items(&path, &parse(file), &own_folder, file);
    }
}

impl Module {
    fn add_use(&mut self, tree: &UseTree, mut path: Segments, is_reexport: bool) {
        let (last, name) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(&step.tree, path, is_reexport);
            }
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.add_use(tree, path.clone(), is_reexport);
                }
                return;
            }
            UseTree::Glob(_) => return self.globs.push(path),
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
        };
        if last != "self" {
            path.push(last.to_string());
        }
        let name = name.or(path.last().cloned()).unwrap();
        self.imports.entry(name).or_default().push(path.clone());
        self.mentions.push(Mention {
            path,
            item: None,
            is_reexport,
        });
    }

    fn add_item(&mut self, item: &Item, tokens: TokenStream) {
        let defined = match item {
            Item::Const(item) => Some(&item.ident),
            Item::Enum(item) => Some(&item.ident),
            Item::Fn(item) => Some(&item.sig.ident),
            Item::Macro(item) => item.ident.as_ref(),
            Item::Static(item) => Some(&item.ident),
            Item::Struct(item) => Some(&item.ident),
            Item::Trait(item) => Some(&item.ident),
            Item::Type(item) => Some(&item.ident),
            Item::Union(item) => Some(&item.ident),
            _ => None,
        };
        let mut name = defined.map(ToString::to_string);
        self.definitions.extend(name.clone());
        if let Item::Impl(item) = item {
            name = paths_in(item.self_ty.to_token_stream())
                .first()
                .and_then(|path| path.last().cloned());
        }
        self.mentions
            .extend(paths_in(tokens).into_iter().map(|path| Mention {
                path,
                item: name.clone(),
                is_reexport: false,
            }));
    }
}

fn parse(file: &Path) -> Vec<Item> {
    let parsed = syn::parse_file(&fs::read_to_string(file).unwrap());
    parsed
        .unwrap_or_else(|error| panic!("{}: {error}", file.display()))
        .items
}

fn attribute<'a>(attributes: &'a [Attribute], name: &str) -> Option<&'a Attribute> {
    attributes.iter().find(|it| it.path().is_ident(name))
}

/// Whether the tokens of an item begin with `#[cfg(test)]`, among any other attributes.
fn is_test_code(item: &TokenStream) -> bool {
    item.clone()
        .into_iter()
        .take_while(|token| !matches!(token, TokenTree::Ident(_)))
        .any(|token| token.to_string().replace(' ', "") == "[cfg(test)]")
}

/// Every run of names that `::` joins, with the groups of a `use` spelt out.
fn paths_in(tokens: TokenStream) -> Vec<Segments> {
    let mut paths: Vec<Segments> = Vec::new();
    let mut marks = String::new();
    for token in tokens {
        let continues = marks.ends_with("::") && !marks.contains('>') && !paths.is_empty();
        match token {
            TokenTree::Punct(mark) => {
                marks.push(mark.as_char());
                continue;
            }
            TokenTree::Ident(name) if continues => paths.last_mut().unwrap().push(name.to_string()),
            // A field or a method is no path.
            TokenTree::Ident(_) if marks == "." => {}
            TokenTree::Ident(name) => paths.push(vec![name.to_string()]),
            TokenTree::Group(group) if continues => {
                let start = paths.pop().unwrap();
                let ends = paths_in(group.stream());
                paths.extend(ends.iter().map(|end| [&start[..], end].concat()));
            }
            TokenTree::Group(group) => paths.extend(paths_in(group.stream())),
            TokenTree::Literal(_) => {}
        }
        marks.clear();
    }
    paths
}
