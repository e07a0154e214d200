//! `fixfn fvf`.

use std::io::Write;

use fixfn::Fvf;

use crate::Outcome;

#[derive(clap::Args)]
pub struct Arguments {
    /// A number, or Direct3D 9's names joined by `|` or spaces: 0x112, or 'XYZ|NORMAL|TEX1'.
    #[arg(required = true)]
    value: Vec<String>,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Outcome {
    let words: Vec<_> = arguments
        .value
        .iter()
        .map(|word| word.trim().trim_matches('|'))
        .filter(|word| !word.is_empty())
        .collect();
    let fvf: Fvf =
        words.join("|").parse().map_err(|error: fixfn::Error| error.kind().to_string())?;
    let declaration = fvf.declaration().map_err(|error| error.kind().to_string())?;
    writeln!(out, "{:#010x} = {fvf}\noffset  bytes  field", fvf.bits())?;
    for element in declaration.elements() {
        writeln!(out, "{:6}  {:5}  {element}", element.offset, element.kind.size())?;
    }
    writeln!(out, "stride {}", declaration.stride(0))?;
    Ok(true)
}
