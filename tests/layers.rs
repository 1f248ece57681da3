//! The imports of `src/` obey the layers of `docs/code.md`, and no modules import one another in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use walkdir::WalkDir;

/// Each may use only those before it.
const LAYERS: &str = "limits error arithmetic multiplicity options curve germs plane classical places families syntax \
    objects quantities files checking render cli";

type Module = Vec<String>;

/// The names and punctuation of the code before a file's tests.
fn tokens(source: &str) -> Vec<String> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let mut tokens = Vec::new();
    for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
        let spaced = line.replace("pub(in ", "pub(in_").replace("::", " \u{1} ");
        let spaced: String = spaced
            .chars()
            .flat_map(|c| if c.is_alphanumeric() || c == '_' { vec![c] } else { vec![' ', c, ' '] })
            .collect();
        tokens.extend(spaced.split_whitespace().map(|token| token.replace('\u{1}', "::")));
    }
    tokens
}

/// Adds the paths of a tree such as `a::{b, c::d}`, and returns the tokens after it.
fn expand<'a>(mut rest: &'a [String], prefix: &[String], paths: &mut Vec<Module>) -> &'a [String] {
    if rest[0] == "{" {
        while rest[0] != "}" && rest[1] != "}" {
            rest = expand(&rest[1..], prefix, paths);
            rest = if rest[0] == "as" { &rest[2..] } else { rest };
        }
        return &rest[if rest[0] == "}" { 1 } else { 2 }..];
    }
    let path = match rest[0].as_str() {
        "crate" => Vec::new(),
        "super" => prefix[..prefix.len() - 1].to_vec(),
        "self" => prefix.to_vec(),
        _ => [prefix, &rest[..1]].concat(),
    };
    if rest[1] == "::" {
        return expand(&rest[2..], &path, paths);
    }
    paths.push(path);
    &rest[1..]
}

/// For each module, the full paths that it names.
fn imports() -> BTreeMap<Module, Vec<Module>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut all = BTreeMap::new();
    for file in WalkDir::new(&root).into_iter().map(|entry| entry.unwrap().into_path()) {
        let parts = file.strip_prefix(&root).unwrap().with_extension("");
        let mut module: Module = parts.iter().map(|part| part.to_string_lossy().into()).collect();
        module.retain(|part| part != "mod" && part != "lib");
        let is_test = module.iter().any(|part| ["tests", "testing", "main"].contains(&part.as_str()));
        if file.extension().is_none_or(|end| end != "rs") || is_test {
            continue;
        }
        let (tokens, mut paths) = (tokens(&std::fs::read_to_string(&file).unwrap()), Vec::new());
        for (n, three) in tokens.windows(3).enumerate() {
            if three[0] == "use" || three[0] != "::" && ["crate", "super"].contains(&&*three[1]) && three[2] == "::" {
                expand(&tokens[n + 1..], &module, &mut paths);
            }
        }
        all.insert(module, paths);
    }
    all
}

/// The module that defines what `path` names, past any that only pass it on.
fn home(path: &[String], all: &BTreeMap<Module, Vec<Module>>) -> Module {
    let length = (0..=path.len()).rfind(|&n| all.contains_key(&path[..n])).unwrap();
    let (module, name) = (&path[..length], path.get(length));
    // A path into another crate looks like one into a child that does not exist.
    let is_passed_on = |import: &&Module| {
        import.last() == name && all.contains_key(&import[..import.len() - 1]) && import[..import.len() - 1] != *module
    };
    all[module].iter().find(is_passed_on).map_or(module.to_vec(), |import| home(import, all))
}

/// Each import between two modules with one parent, or their parts, and a file that makes it.
fn edges() -> BTreeMap<(Module, Module), Module> {
    let (all, mut edges) = (imports(), BTreeMap::new());
    for (from, paths) in &all {
        for to in paths.iter().map(|path| home(path, &all)) {
            if let Some(n) = from.iter().zip(&to).position(|(ours, theirs)| ours != theirs) {
                edges.insert((from[..=n].to_vec(), to[..=n].to_vec()), from.clone());
            }
        }
    }
    edges
}

#[test]
fn no_import_goes_against_the_layers() {
    let rank = |module: &Module| LAYERS.split_whitespace().position(|layer| layer == module[0]).expect("a layer");
    let top: Vec<_> = edges().into_iter().filter(|((from, _), _)| from.len() == 1).collect();
    let upward: Vec<_> = top.iter().filter(|((from, to), _)| rank(to) > rank(from)).collect();
    assert!(top.len() > 50 && upward.is_empty(), "{upward:?}");
}

#[test]
fn no_modules_import_one_another_in_a_circle() {
    let mut edges = edges();
    assert!(edges.len() > 500);
    // An import lies on no circle if nothing leads to its start, or on from its end.
    loop {
        let (starts, ends): (BTreeSet<_>, BTreeSet<_>) = edges.keys().cloned().unzip();
        let count = edges.len();
        edges.retain(|(from, to), _| ends.contains(from) && starts.contains(to));
        if edges.len() == count {
            break;
        }
    }
    let lines: Vec<_> =
        edges.iter().map(|((_, to), file)| format!("{} uses {}", file.join("::"), to.join("::"))).collect();
    assert!(lines.is_empty(), "{}", lines.join("\n"));
}
