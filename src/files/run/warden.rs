//! Ending a child even if this process is killed, and so can do nothing more itself.

use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

/// Reads the number of the child, and waits for the end of its input, which comes however we end. It then stops the
/// child's group, and where there is a `/proc` all its descendants, before it kills them and removes the folder.
const SCRIPT: &str = r#"
read child || exit
read more
kill -s STOP -- "-$child"
all=" $child " known=
while [ "$all" != "$known" ]; do
    known=$all
    for file in /proc/[0-9]*/stat; do
        read -r line < "$file" || continue
        id=${line%% *} rest=${line##*) }
        rest=${rest#* }
        case $all in
            *" $id "*) ;;
            *" ${rest%% *} "*) kill -s STOP "$id"; all="$all$id " ;;
        esac
    done
done
kill -s KILL -- "-$child" $all
rm -rf -- "$1"
"#;

/// A shell that does nothing until this process dies, and is dismissed when it is dropped.
pub(super) struct Warden(Child);

impl Warden {
    /// `folder` is ours alone, and holds the child's files.
    pub(super) fn start(folder: &Path) -> io::Result<Self> {
        let mut command = Command::new("/bin/sh");
        command.args(["-c", SCRIPT, "imult"]).arg(folder);
        // In a group of its own, it does not get the signals from our terminal.
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).process_group(0).spawn().map(Self)
    }

    /// `child` leads a process group.
    pub(super) fn watch(&mut self, child: &Child) {
        if let Some(input) = &mut self.0.stdin {
            // Without a warden, the child is still ended in every case that we live to see.
            let _ = input.write_all(format!("{}\n", child.id()).as_bytes());
        }
    }
}

impl Drop for Warden {
    fn drop(&mut self) {
        // Its input must stay open until it is gone. Both calls fail only if it is gone already.
        let _input = self.0.stdin.take();
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
