//! The facts of a report as the members of a JSON object. Each line of a report is `label: value`.

/// The labels whose keys are not simply their words.
const KEYS: [(&str, &str); 4] =
    [("δ", "degree"), ("degree", "variety_degree"), ("β", "least_valuation"), ("a is a root of", "polynomial_of_a")];

fn key(label: &str) -> String {
    if let Some(known) = KEYS.iter().find(|known| known.0 == label) {
        return known.1.into();
    }
    // These labels hold a number, which is a fact of its own.
    if label.starts_with("solutions modulo") {
        return "count".into();
    }
    if label.starts_with("flat modulo") {
        return "flat".into();
    }
    label.replace(' ', "_")
}

fn value(text: &str) -> String {
    match text {
        "yes" => "true".into(),
        "no" => "false".into(),
        // A longer integer would lose digits in many readers.
        _ if text.parse::<i32>().is_ok() => text.into(),
        _ => format!("{text:?}"),
    }
}

/// The keys and the values of a report's lines. Those of the conjugate classes form one list.
pub fn members(report: &str) -> Vec<(String, String)> {
    let mut members = Vec::new();
    let mut classes = Vec::new();
    for line in report.lines() {
        let Some((label, text)) = line.split_once(": ") else { continue };
        if label.ends_with(" conjugates") {
            classes.push(format!("{line:?}"));
        } else {
            members.push((key(label), value(text)));
        }
    }
    if !classes.is_empty() {
        members.push(("classes".into(), format!("[{}]", classes.join(", "))));
    }
    members
}

/// A JSON object with those of some members that it lacks.
pub fn extended(object: &str, members: &[(String, String)]) -> String {
    let mut text = object.strip_suffix('}').unwrap_or(object).to_owned();
    for (key, value) in members {
        if !text.contains(&format!("\"{key}\": ")) {
            text += &format!(", \"{key}\": {value}");
        }
    }
    text + "}"
}
