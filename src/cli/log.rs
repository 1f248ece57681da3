//! The library's log, on standard error.

use clap::ValueEnum;
use log::{LevelFilter, Log, Metadata, Record};

use super::failure;

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Level {
    Info,
    Debug,
}

struct Printer;

impl Log for Printer {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target().starts_with("imult")
    }

    fn log(&self, record: &Record<'_>) {
        if self.enabled(record.metadata()) {
            failure::tell(&format!("{}: {}\n", record.level().as_str().to_lowercase(), record.args()));
        }
    }

    fn flush(&self) {}
}

pub(super) fn start(level: Level) {
    // A program that embeds the command may have a logger already, which then hears the messages.
    let _ = log::set_logger(&Printer);
    log::set_max_level(match level {
        Level::Info => LevelFilter::Info,
        Level::Debug => LevelFilter::Debug,
    });
}
