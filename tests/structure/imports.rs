//! Which file of a crate uses which, with re-exports followed to the file that defines a name.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Item, UseTree};

/// A module's path from the root of its crate. Each file is one module.
pub type ModulePath = Vec<String>;
pub type Graph = BTreeMap<ModulePath, BTreeSet<ModulePath>>;

#[derive(Default)]
struct Module {
    defined: BTreeSet<String>,
    /// Each imported name, with its path as written.
    imported: BTreeMap<String, Vec<String>>,
    globs: Vec<Vec<String>>,
    /// Every path in the code, as written.
    paths: Vec<Vec<String>>,
}

struct Crate(BTreeMap<ModulePath, Module>);

/// For each module, the others that it uses. Tests and the programs in `bin` are left out.
pub fn graph(folder: &str) -> Graph {
    let read = |file: &Path| {
        let path = file.strip_prefix(folder).unwrap().with_extension("");
        let path = path.iter().map(|part| part.to_string_lossy().into_owned());
        let mut module = Module::default();
        module.visit_file(&syn::parse_file(&std::fs::read_to_string(file).unwrap()).unwrap());
        (path.filter(|part| part != "mod" && part != "lib").collect::<ModulePath>(), module)
    };
    let files = super::files_in(folder).into_iter().filter(|file| file.extension().is_some_and(|kind| kind == "rs"));
    let is_product =
        |path: &ModulePath| !path.iter().any(|part| part == "bin" || part.ends_with("tests") || part == "testing");
    let modules = Crate(files.map(|file| read(&file)).filter(|(path, _)| is_product(path)).collect());

    let used_by = |from: &ModulePath, module: &Module| {
        let paths = module.imported.values().chain(&module.globs).chain(&module.paths);
        paths.filter_map(|path| modules.resolve(from, path, 0)).filter(|to| to != from).collect()
    };
    modules.0.iter().map(|(path, module)| (path.clone(), used_by(path, module))).collect()
}

impl Crate {
    /// The module that defines what `path` names when it is written in `from`. `None` if it is in another crate.
    fn resolve(&self, from: &ModulePath, path: &[String], depth: usize) -> Option<ModulePath> {
        let Some((name, rest)) = path.split_first() else { return Some(from.clone()) };
        let module = self.0.get(from).filter(|_| depth < 20)?;
        let child = [&from[..], &path[..1]].concat();
        let through = |prefix: &[String], rest: &[String]| self.resolve(from, &[prefix, rest].concat(), depth + 1);
        match name.as_str() {
            "crate" => self.resolve(&Vec::new(), rest, depth),
            "self" => self.resolve(from, rest, depth),
            "super" => self.resolve(&from.split_last()?.1.to_vec(), rest, depth),
            _ if self.0.contains_key(&child) => self.resolve(&child, rest, depth),
            _ if module.defined.contains(name) => Some(from.clone()),
            _ => match module.imported.get(name) {
                Some(import) if import[0] != *name => through(import, rest),
                Some(_) => None,
                None => {
                    let is_own = |first: &String| {
                        ["crate", "super"].contains(&&**first)
                            || self.0.contains_key(&[&from[..], std::slice::from_ref(first)].concat())
                    };
                    module.globs.iter().filter(|glob| is_own(&glob[0])).find_map(|glob| through(glob, path))
                }
            },
        }
    }
}

impl Module {
    fn import(&mut self, tree: &UseTree, prefix: &[String]) {
        let with = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
        match tree {
            UseTree::Path(path) => self.import(&path.tree, &with(&path.ident)),
            UseTree::Name(name) if name.ident == "self" => {
                _ = self.imported.insert(prefix[prefix.len() - 1].clone(), prefix.to_vec())
            }
            UseTree::Name(name) => _ = self.imported.insert(name.ident.to_string(), with(&name.ident)),
            UseTree::Rename(rename) => _ = self.imported.insert(rename.rename.to_string(), with(&rename.ident)),
            UseTree::Glob(_) => self.globs.push(prefix.to_vec()),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.import(tree, prefix)),
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        let name = match item {
            Item::Mod(module) if module.ident == "tests" => return,
            Item::Use(import) => return self.import(&import.tree, &[]),
            Item::Const(item) => Some(&item.ident),
            Item::Enum(item) => Some(&item.ident),
            Item::Fn(item) => Some(&item.sig.ident),
            Item::Static(item) => Some(&item.ident),
            Item::Struct(item) => Some(&item.ident),
            Item::Trait(item) => Some(&item.ident),
            Item::Type(item) => Some(&item.ident),
            _ => None,
        };
        self.defined.extend(name.map(ToString::to_string));
        visit::visit_item(self, item);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        // A single name is a local variable, or has been imported.
        if path.segments.len() > 1 {
            self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }
}
