//! Keeps the table of layers in docs/architecture.md true.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

#[test]
fn each_module_uses_only_those_above_it_and_by_their_own_names() {
    let rows = include_str!("../../docs/architecture.md")
        .split("\n## ")
        .find(|section| section.starts_with("Layers"))
        .unwrap()
        .lines();
    let cells = rows.filter_map(|row| row.strip_prefix("| `")?.split(" | ").next());
    let layers: Vec<&str> = cells.flat_map(|cell| cell.split(", ")).map(|name| name.trim_matches(['`', '/'])).collect();
    let (root, mut faults) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new());
    // A unit test may use any field.
    for file in sources(&root).iter().filter(|file| !file.ends_with("lib.rs") && !file.ends_with("tests.rs")) {
        let module = file.strip_prefix(&root).unwrap().iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
        let level =
            layers.iter().position(|&layer| layer == module).unwrap_or_else(|| panic!("the table lacks {module}"));
        let text = fs::read_to_string(file).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
        for line in code.filter(|line| !line.trim_start().starts_with("//")) {
            for (start, _) in line.match_indices("crate::").filter(|&(start, _)| !line[..start].ends_with('$')) {
                let name = line[start + "crate::".len()..]
                    .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
                    .next()
                    .unwrap();
                if !layers[..=level].contains(&name) {
                    faults.push(format!("{}: {}", file.display(), line.trim()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The file that a path of a `use` leads to, from a file that has it.
fn imported(root: &Path, file: &Path, path: &str) -> Option<PathBuf> {
    let mut module = if file.ends_with("mod.rs") { file.parent()?.into() } else { file.with_extension("") };
    for name in path.split("::") {
        let inner = module.join(name);
        match name {
            "crate" => module = root.into(),
            "super" => module = module.parent()?.into(),
            _ if inner.is_dir() || inner.with_extension("rs").is_file() => module = inner,
            _ => break,
        }
    }
    Some(if module.is_dir() { module.join("mod.rs") } else { module.with_extension("rs") })
}

/// A `mod.rs` holds what the files below it share, and so is left out.
#[test]
fn no_two_files_import_each_other() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut imports = Vec::new();
    for file in sources(&root).into_iter().filter(|file| !file.ends_with("mod.rs")) {
        let text = fs::read_to_string(&file).unwrap();
        for path in text.lines().filter_map(|line| line.strip_prefix("use ")) {
            imports.extend(imported(&root, &file, path).map(|other| (file.clone(), other)));
        }
    }
    assert!(imports.len() > 100);
    let is_mutual =
        |(file, other): &&(PathBuf, PathBuf)| file < other && imports.contains(&(other.clone(), file.clone()));
    let mutual: Vec<_> = imports.iter().filter(is_mutual).collect();
    assert!(mutual.is_empty(), "{mutual:?}");
}
