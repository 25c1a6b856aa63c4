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
                let name =
                    line[start + "crate::".len()..].split(|letter: char| !letter.is_alphanumeric()).next().unwrap();
                if !layers[..=level].contains(&name) {
                    faults.push(format!("{}: {}", file.display(), line.trim()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_files_of_these_modules_import_each_other_in_one_direction() {
    for module in ["adaptive", "modular", "text"] {
        let files = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module));
        let read =
            |file: &PathBuf| (format!("{}::", file.file_stem().unwrap().display()), fs::read_to_string(file).unwrap());
        let mut left: Vec<_> = files.iter().map(read).collect();
        let imports = |text: &str, path: &str| {
            ["super::", "super::{"].iter().any(|start| text.contains(&format!("{start}{path}")))
        };
        while let Some(first) = left.iter().position(|file| !left.iter().any(|other| imports(&file.1, &other.0))) {
            left.swap_remove(first);
        }
        assert!(
            left.is_empty(),
            "{module} has a cycle among {:?}",
            left.iter().map(|file| &file.0).collect::<Vec<_>>()
        );
    }
}
