//! `imult generate`: the files that go with the command.

use std::io::{self, Write};

use clap::{Args, Command, ValueEnum};
use clap_complete::Shell;
use clap_mangen::Man;

use super::failure::{self, Status};

pub(super) const EXAMPLES: &str = "\
Examples:
  imult generate singular > imult.lib
  imult generate man > ~/.local/share/man/man1/imult.1
  imult generate bash > ~/.local/share/bash-completion/completions/imult";

#[derive(Args)]
pub(super) struct Generate {
    /// What to write to standard output
    what: What,
}

#[derive(Clone, Copy, ValueEnum)]
enum What {
    /// The library imult.lib, which calls imult from Singular
    Singular,
    /// The manual page
    Man,
    /// Completions for Bash
    Bash,
    /// Completions for Zsh
    Zsh,
    /// Completions for fish
    Fish,
    /// Completions for PowerShell
    Powershell,
}

impl Generate {
    /// `command` describes the whole command line.
    pub(super) fn run(self, mut command: Command) -> Status {
        // clap_complete panics when a write fails, so it writes to memory.
        let mut completions = |shell: Shell| {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut command, "imult", &mut script);
            Ok(script)
        };
        let text = match self.what {
            What::Singular => Ok(include_bytes!("../../interop/singular/imult.lib").to_vec()),
            What::Man => manual(command),
            What::Bash => completions(Shell::Bash),
            What::Zsh => completions(Shell::Zsh),
            What::Fish => completions(Shell::Fish),
            What::Powershell => completions(Shell::PowerShell),
        };
        let mut out = io::stdout().lock();
        failure::after_writing(text.and_then(|text| out.write_all(&text)).and_then(|()| out.flush()), Status::Success)
    }
}

/// One page, with a section for each subcommand, so that there is one file to install.
fn manual(command: Command) -> io::Result<Vec<u8>> {
    let mut command = command.version(env!("CARGO_PKG_VERSION")).disable_help_subcommand(true);
    command.build();
    let (man, mut page) = (Man::new(command.clone()), Vec::new());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    describe(&command, &mut page)?;
    for subcommand in command.get_subcommands() {
        let mut part = Vec::new();
        describe(subcommand, &mut part)?;
        let part = String::from_utf8_lossy(&part).replace("\n.SH ", "\n.SS ");
        write!(page, ".SH \"IMULT {}\"\n{part}", subcommand.get_name().to_uppercase())?;
    }
    Ok(page)
}

fn describe(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let man = Man::new(command.clone());
    man.render_synopsis_section(page)?;
    man.render_description_section(page)?;
    man.render_options_section(page)?;
    if let Some(examples) = command.get_after_help() {
        // Unfilled, so that the columns stay; `\&` keeps a line from being read as a request.
        writeln!(page, ".SH EXAMPLES\n.nf")?;
        for line in examples.to_string().lines().filter(|&line| line != "Examples:") {
            writeln!(
                page,
                "\\&{}",
                line.replace('\\', "\\e")
                    .replace('-', "\\-")
                    .replace('\'', "\\(aq")
                    .replace('^', "\\(ha")
                    .replace('~', "\\(ti")
            )?;
        }
        writeln!(page, ".fi")?;
    }
    Ok(())
}
