//! `bncx app`

use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::time::Duration;

use bytesize::ByteSize;

use super::Completion;
use super::console::{Console, print};
use crate::error::{Error, Result};
use crate::library::{Library, UploadLimits};
use crate::web::{Limits, Server};

/// A browser keeps coded hits and history for one port, so each run tries the same one.
const USUAL_PORT: u16 = 8485;

const EXAMPLES: &str = "\
It prints the page's address, and runs until Ctrl-C. The address holds this run's secret.

Examples:
  bncx app
  bncx app --library my-corpora --no-open";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct AppOptions {
    /// The folder of the library [default: bncx, in the system's folder for your data]
    #[arg(long, value_name = "DIR", env = "BNCX_LIBRARY", hide_env_values = true)]
    library: Option<PathBuf>,
    /// The port to listen on; 0 takes any free one [default: 8485, or any free one if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// The most that one upload may hold, such as 500MB [default: 16GB]
    #[arg(long, value_name = "SIZE")]
    upload_limit: Option<ByteSize>,
    /// Only print the address, and start no browser
    #[arg(long)]
    no_open: bool,
}

impl AppOptions {
    pub(super) fn run(self, console: &Console) -> Result<Completion> {
        let folder = self.library.clone().or_else(Library::usual_folder).ok_or_else(|| {
            Error::Invalid("this user has no folder for data; name one with --library".into())
        })?;
        let usual = UploadLimits::default();
        let bytes = self.upload_limit.map_or(usual.bytes, |size| size.as_u64());
        let library = match Library::open(&folder, UploadLimits { bytes, ..usual }) {
            Err(Error::Busy(folder)) => return self.show_running_app(&folder, console),
            library => std::sync::Arc::new(library?),
        };
        let server =
            Server::for_library(library.clone(), self.listen(console)?, Limits::default())?;
        library.leave_address(&server.url())?;
        self.show(&server.url(), console)?;
        console.say(&format!(
            "Your corpora are in {}.\nIf no page has opened, open that address in a browser. \
             Keep this window open while you work; Ctrl-C or closing it stops bncx.",
            library.folder().display()
        ));
        server.run(std::future::pending()).map(|()| Completion::Done)
    }

    fn listen(&self, console: &Console) -> Result<TcpListener> {
        let listen = |port| Server::listen((Ipv4Addr::LOCALHOST, port).into());
        match listen(self.port.unwrap_or(USUAL_PORT)) {
            Err(_) if self.port.is_none() => {
                console.notes([format!(
                    "port {USUAL_PORT} is taken, so this run has another. The browser keeps coded \
                     hits and history for each port, and shows yours again once {USUAL_PORT} is free"
                )]);
                listen(0)
            }
            listener => listener,
        }
    }

    fn show(&self, url: &str, console: &Console) -> Result<()> {
        print(&format!("{url}\n"))?;
        if !self.no_open
            && let Err(error) = open::that_detached(url)
        {
            console.notes([format!("cannot start a browser: {error}")]);
        }
        Ok(())
    }

    /// A second start opens the page of the first, which may itself be only just starting.
    fn show_running_app(&self, folder: &std::path::Path, console: &Console) -> Result<Completion> {
        for _ in 0..50 {
            if let Some(url) = Library::address_left_in(folder) {
                self.show(&url, console)?;
                console.say("bncx is already running on this library, at that address.");
                return Ok(Completion::Done);
            }
            std::thread::sleep(Duration::from_millis(100));
        }
        Err(Error::Invalid(format!("another bncx has the library in {}", folder.display())))
    }
}

/// Whether Windows made a console just for this process, as it does after a double click.
///
/// A shell is attached to its own console too, and a script that gives a program a new console
/// takes its output through a pipe.
#[cfg(windows)]
pub(super) fn was_double_clicked() -> bool {
    use std::io::{IsTerminal, stdin, stdout};
    use windows_sys::Win32::System::Console::GetConsoleProcessList;

    const ROOM: u32 = 2;
    let mut ids = [0; ROOM as usize];
    // SAFETY: the pointer is to as many ids as the call is told that it may write.
    let attached = unsafe { GetConsoleProcessList(ids.as_mut_ptr(), ROOM) };
    attached == 1 && stdin().is_terminal() && stdout().is_terminal()
}

#[cfg(not(windows))]
pub(super) fn was_double_clicked() -> bool {
    false
}

/// The console closes with the process, so an error would vanish before it could be read.
pub(super) fn wait_for_enter() {
    Console::new(false).say("Press Enter to close this window.");
    let _ = std::io::stdin().read_line(&mut String::new());
}
