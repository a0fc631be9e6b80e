//! The packages of the workspace and all that they depend on, as Cargo resolves them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value as Json;

/// Every package, by its id.
static PACKAGES: LazyLock<BTreeMap<String, Package>> = LazyLock::new(read_metadata);

pub struct Package {
    pub name: String,
    /// Its folder from the top of the workspace, which only members have.
    pub folder: Option<PathBuf>,
    /// The root file of its library and of each of its programs.
    pub roots: Vec<PathBuf>,
    /// The ids of what it is linked with. Tests' and build scripts' dependencies are left out.
    dependencies: Vec<String>,
}

pub fn members() -> impl Iterator<Item = &'static Package> {
    PACKAGES.values().filter(|package| package.folder.is_some())
}

impl Package {
    pub fn is_in(&self, folder: &str) -> bool {
        self.folder
            .as_ref()
            .is_some_and(|own| own.starts_with(folder))
    }

    pub fn dependencies(&self) -> impl Iterator<Item = &'static Package> {
        self.dependencies.iter().map(|id| &PACKAGES[id])
    }

    /// Its dependencies, theirs, and so on.
    pub fn all_dependencies(&self) -> impl Iterator<Item = &'static Package> {
        let mut reached = BTreeSet::new();
        let mut pending = Vec::from_iter(&self.dependencies);
        while let Some(id) = pending.pop() {
            if reached.insert(id) {
                pending.extend(&PACKAGES[id].dependencies);
            }
        }
        reached.into_iter().map(|id| &PACKAGES[id])
    }
}

fn read_metadata() -> BTreeMap<String, Package> {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version", "1", "--locked"])
        .args(["--filter-platform", "host-tuple"])
        .output()
        .unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{errors}");
    let metadata: Json = serde_json::from_slice(&output.stdout).unwrap();
    let top = text(&metadata["workspace_root"]);

    let mut packages = BTreeMap::new();
    for package in items(&metadata["packages"]) {
        let is_member = items(&metadata["workspace_members"]).any(|id| *id == package["id"]);
        let folder = Path::new(text(&package["manifest_path"])).parent().unwrap();
        let is_product = |target: &&Json| {
            items(&target["kind"]).any(|kind| ["lib", "bin", "proc-macro"].contains(&text(kind)))
        };
        let roots = items(&package["targets"]).filter(is_product);
        let entry = Package {
            name: text(&package["name"]).to_owned(),
            folder: is_member.then(|| folder.strip_prefix(top).unwrap().to_owned()),
            roots: roots.map(|root| text(&root["src_path"]).into()).collect(),
            dependencies: Vec::new(),
        };
        packages.insert(text(&package["id"]).to_owned(), entry);
    }
    for node in items(&metadata["resolve"]["nodes"]) {
        let is_linked = |edge: &&Json| items(&edge["dep_kinds"]).any(|it| it["kind"].is_null());
        let linked = items(&node["deps"]).filter(is_linked);
        packages.get_mut(text(&node["id"])).unwrap().dependencies =
            linked.map(|edge| text(&edge["pkg"]).to_owned()).collect();
    }
    packages
}

fn items(array: &Json) -> impl Iterator<Item = &Json> {
    array.as_array().unwrap().iter()
}

fn text(string: &Json) -> &str {
    string.as_str().unwrap()
}
