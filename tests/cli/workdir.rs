//! A folder to run the program in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_bncx");

pub struct Workdir(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

pub fn in_repository(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// A BNC text. Its sentences are parted by `|`, and its tokens by spaces.
pub fn bnc_text(id: &str, kind: &str, sentences: &str) -> String {
    let token = |word: &str| match word {
        "." | "," => format!(r#"<c c5="PUN">{word} </c>"#),
        _ => format!(r#"<w c5="NN1" hw="{}" pos="SUBST">{word} </w>"#, word.to_lowercase()),
    };
    let sentence = |(number, text): (usize, &str)| {
        format!(
            r#"<s n="{}">{}</s>"#,
            number + 1,
            text.split_whitespace().map(token).collect::<String>()
        )
    };
    let body: String = sentences.split('|').enumerate().map(sentence).collect();
    format!(
        r#"<bncDoc xml:id="{id}"><wtext type="{kind}"><div><p>{body}</p></div></wtext></bncDoc>"#
    )
}

impl Workdir {
    pub fn new() -> Workdir {
        Workdir(tempfile::tempdir().unwrap())
    }

    pub fn with_sample() -> Workdir {
        let dir = Workdir::new();
        dir.ok(&["index", &in_repository("data-sample")]);
        dir
    }

    /// Indexes texts of an id, a type and sentences.
    pub fn with_texts(texts: &[(&str, &str, &str)]) -> Workdir {
        let dir = Workdir::new();
        texts.iter().for_each(|(id, kind, sentences)| {
            dir.write(&format!("texts/{id}.xml"), bnc_text(id, kind, sentences))
        });
        dir.ok(&["index", "texts"]);
        dir
    }

    /// Indexes files of a name and a content.
    pub fn with_files(files: &[(&str, &str)]) -> Workdir {
        let dir = Workdir::new();
        files.iter().for_each(|(name, content)| dir.write(&format!("texts/{name}"), content));
        dir.ok(&["index", "texts"]);
        dir
    }

    /// One key of each row, as text.
    pub fn column(&self, arguments: &[&str], key: &str) -> Vec<String> {
        let text = |value: &Value| value.as_str().map_or(value.to_string(), str::to_owned);
        self.rows(arguments).iter().map(|row| text(&row[key])).collect()
    }

    /// Holds each row of a statistic to the concordance that its `open` gives. `hits` chose its hits.
    pub fn assert_rows_open(&self, statistic: &[&str], hits: &[&str]) {
        let rows = self.rows(&[statistic, hits, &["--with-open"]].concat());
        assert!(!rows.is_empty(), "{statistic:?} {hits:?}");
        for row in rows {
            let mut options = Vec::new();
            for (name, value) in row["open"].as_object().unwrap() {
                let values = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
                options.extend(
                    values.iter().map(|value| format!("--{name}={}", value.as_str().unwrap())),
                );
            }
            let options = Vec::from_iter(options.iter().map(String::as_str));
            assert_eq!(row["count"], self.count(&[hits, &options].concat()), "{statistic:?} {row}");
        }
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<_> = fs::read_dir(self.path(folder))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .current_dir(self.0.path())
            .env_remove("BNCX_INDEX")
            .env_remove("COLUMNS");
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(PROGRAM, arguments))
    }

    /// Runs with a limit on the size of the files it writes, in blocks of 512 bytes or more.
    #[cfg(unix)]
    pub fn run_on_small_disk(&self, blocks: u32, arguments: &[&str]) -> Run {
        let script = format!(r#"trap "" XFSZ; ulimit -f {blocks}; exec "$0" "$@""#);
        Run::of(self.command("sh", &["-c", &script, PROGRAM]).args(arguments))
    }

    pub fn ok(&self, arguments: &[&str]) -> String {
        let run = self.run(arguments);
        assert_eq!(run.status, Some(0), "{arguments:?}: {}", run.err);
        run.out
    }

    /// What it says on refusing.
    pub fn refused(&self, arguments: &[&str]) -> String {
        let run = self.run(arguments);
        assert_eq!((run.status, run.out.as_str()), (Some(2), ""), "{arguments:?}: {}", run.err);
        run.err
    }

    pub fn json(&self, arguments: &[&str]) -> Value {
        serde_json::from_str(&self.ok(&[arguments, &["--format", "json"]].concat())).unwrap()
    }

    pub fn rows(&self, arguments: &[&str]) -> Vec<Value> {
        self.json(arguments).as_array().unwrap().clone()
    }

    pub fn count(&self, arguments: &[&str]) -> u64 {
        self.ok(&[&["query", "--count"], arguments].concat()).trim().parse().unwrap()
    }

    pub fn fingerprint(&self, index: &str) -> String {
        bncx::Index::open(self.path(index)).unwrap().fingerprint().unwrap()
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}
