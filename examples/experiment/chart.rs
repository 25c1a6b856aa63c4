//! A bar chart, as SVG.

use crate::{DIGITS, SYSTEMS};

const SERIES: [(&str, &str); 4] = [
    ("the paper's algorithm", "#9aa3ad"),
    ("the default method", "#1f6fb5"),
    ("the sharpest method", "#2a9d6f"),
    ("all that is determined", "#d9b44a"),
];
const LEFT: usize = 150;
const TOP: usize = 74;
const ROW_HEIGHT: usize = 70;
const PIXELS_PER_DIGIT: f64 = 3.0;

fn bar(x: usize, y: usize, width: f64, colour: &str, label: &str) -> String {
    let (end, baseline) = (x as f64 + width + 6.0, y + 12);
    format!(
        r#"<rect x="{x}" y="{y}" width="{width:.1}" height="14" fill="{colour}"/><text x="{end:.1}" y="{baseline}">{label}</text>"#
    )
}

pub fn draw(rows: &[(String, Vec<f64>)]) -> String {
    let height = TOP + ROW_HEIGHT * rows.len();
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="640" height="{height}" font-family="sans-serif" font-size="13">"#
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.into(),
        format!(
            r#"<text x="12" y="24" font-weight="bold">Digits kept of {DIGITS} at p = 2: worst coefficient of the lex basis, mean of {SYSTEMS} systems</text>"#
        ),
    ];
    for (index, (name, colour)) in SERIES.into_iter().enumerate() {
        lines.push(bar(12 + 156 * index, 40, 14.0, colour, name));
    }
    for ((label, values), y) in rows.iter().zip((TOP..).step_by(ROW_HEIGHT)) {
        lines.push(format!(r#"<text x="{}" y="{}" text-anchor="end">{label}</text>"#, LEFT - 8, y + 34));
        for (index, value) in values.iter().enumerate() {
            lines.push(bar(
                LEFT,
                y + 15 * index,
                value.max(0.0) * PIXELS_PER_DIGIT,
                SERIES[index].1,
                &format!("{value:.0}"),
            ));
        }
    }
    lines.join("\n") + "\n</svg>\n"
}
