//! Telling a porter why the picture is wrong. All of it reads a finished frame, so a program that
//! does not ask pays nothing.
//!
//! May import `cpu`.

mod draws;
mod pixel;
mod transfers;
mod warnings;

pub use draws::DrawExplanation;
pub use warnings::{Warning, WarningKind};

/// Numbers in parentheses, to four decimals at most.
fn tuple(numbers: &[f32]) -> String {
    format!("({})", numbers.iter().map(|&number| short(number)).collect::<Vec<_>>().join(", "))
}

fn short(number: f32) -> String {
    match format!("{number:.4}").trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".into(),
        text if text.len() > 12 => format!("{number:.3e}"),
        text => text.into(),
    }
}

/// "1 element", "2 elements".
fn counted(count: impl Into<u64>, noun: &str) -> String {
    let count = count.into();
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
