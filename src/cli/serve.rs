//! `bncx serve`

use std::net::{IpAddr, SocketAddr};
use std::path::PathBuf;
use std::time::Duration;

use super::console::{Console, print};
use super::{Common, Completion};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::web::{Corpora, Limits, Server};

const EXAMPLES: &str = "\
It prints the page's address, and runs until Ctrl-C.

Examples:
  bncx serve --open
  bncx serve --index bnc --port 0
  bncx serve --index bnc --corpus novels --corpus plays";

const EXPOSURE: &str = "\
warning: other machines can reach this server, and it has no login. Anyone who connects can read \
the whole corpus, and corpora such as the BNC are licensed: check that yours may be shared.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct ServeOptions {
    /// Also serve the index in this folder, under the folder's name
    #[arg(long, value_name = "FOLDER")]
    corpus: Vec<PathBuf>,
    /// The port to listen on; 0 takes any free one
    #[arg(long, value_name = "N", default_value_t = 8484)]
    port: u16,
    /// The IP address to listen on. There is no login, so any but loopback shares the corpus
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1", value_parser = parse_host)]
    host: IpAddr,
    /// Also answer requests that name this host, such as this machine's name on the network
    #[arg(long, value_name = "NAME")]
    allow_host: Vec<String>,
    /// Stop a request after this long
    #[arg(
        long,
        value_name = "SECONDS",
        default_value_t = Limits::default().time.as_secs(),
        value_parser = clap::value_parser!(u64).range(1..=86_400)
    )]
    time_limit: u64,
    /// Open the page in a browser
    #[arg(long)]
    open: bool,
}

fn parse_host(text: &str) -> std::result::Result<IpAddr, &'static str> {
    let address = if text == "localhost" { "127.0.0.1" } else { text };
    address.parse().map_err(|_| "expected an IP address, such as 127.0.0.1 or ::1")
}

impl ServeOptions {
    pub(super) fn run(self, common: &Common, console: &Console) -> Result<Completion> {
        if let Some(warning) = self.warning() {
            // Not through the console: --quiet must not hide it.
            eprintln!("{warning}");
        }
        let limits = Limits { time: Duration::from_secs(self.time_limit), ..Limits::default() };
        let address = SocketAddr::new(self.host, self.port);
        let corpora = Corpora::named_by_folder(self.indexes(common)?)?;
        let server = Server::bind(corpora, address, self.allow_host, limits)?;
        let url = server.url();
        print(&format!("{url}\n"))?;
        console.say("Open that address in a browser. Ctrl-C stops the server.");
        if self.open
            && let Err(error) = open::that_detached(&url)
        {
            console.notes([format!("cannot start a browser: {error}")]);
        }
        server.run(std::future::pending()).map(|()| Completion::Done)
    }

    /// Opens the index of `--index`, and then those of `--corpus`. With `--corpus`, the default index may be absent.
    fn indexes(&self, common: &Common) -> Result<Vec<Index>> {
        let is_optional = !self.corpus.is_empty() && common.index.as_os_str() == "bncx-index";
        let first = match Index::open(&common.index) {
            Err(Error::NoIndex(_)) if is_optional => None,
            opened => Some(opened),
        };
        first.into_iter().chain(self.corpus.iter().map(Index::open)).collect()
    }

    /// A name of another host means a proxy, which exposes even a server on loopback.
    fn warning(&self) -> Option<&'static str> {
        (!self.host.is_loopback() || !self.allow_host.is_empty()).then_some(EXPOSURE)
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use crate::cli::{Arguments, Command};

    fn warns(options: &[&str]) -> bool {
        match Arguments::parse_from([&["bncx", "serve"], options].concat()).command {
            Command::Serve(options) => options.warning().is_some(),
            _ => unreachable!(),
        }
    }

    #[test]
    fn it_warns_only_when_others_can_connect() {
        assert!(!warns(&[]) && !warns(&["--host", "::1"]) && !warns(&["--host", "localhost"]));
        assert!(warns(&["--host", "0.0.0.0"]) && warns(&["--allow-host", "corpus.example"]));
    }
}
