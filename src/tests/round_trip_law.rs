//! Exporting and indexing again keeps every attribute that the format can hold.

use super::corpus::{Dialect, Written, random_texts};
use super::requests::rows;
use super::seeded;
use crate::Index;
use crate::ops::framework::parameters::Scalar;
use crate::ops::{Export, ExportFormat};
use crate::support::scratch::Scratch;

/// Each token's value of an attribute, in order.
fn values(index: &Index, name: &str) -> Vec<serde_json::Value> {
    let column = format!("first.{name}");
    let lines = rows(index, "query", &[("query", "[]"), ("context", "0"), ("columns", &column)]);
    lines.into_iter().map(|line| line[&column].clone()).collect()
}

#[test]
fn an_export_reads_back_with_all_that_its_format_can_hold() {
    for mut random in seeded(1) {
        let texts = random_texts(&mut random);
        for dialect in Dialect::tagged() {
            let Written { index, .. } = &Written::new(&texts, &[dialect]);
            for format in
                ExportFormat::CHOICES.iter().map(|name| ExportFormat::parse(name).unwrap())
            {
                let has_universal_classes = matches!(dialect, Dialect::Tei | Dialect::Conllu);
                let (ending, mut kept) = match format {
                    ExportFormat::Vrt => {
                        ("vrt", [index.attribute_names(), vec!["tag", "class"]].concat())
                    }
                    ExportFormat::Conllu if has_universal_classes => {
                        ("conllu", vec!["word", "lemma", "tag", "class", "feats"])
                    }
                    ExportFormat::Conllu => ("conllu", vec!["word", "lemma", "tag"]),
                    ExportFormat::Text => ("txt", vec!["word"]),
                    // bncx does not read Parquet; `tests/cli/export.rs` does.
                    ExportFormat::Parquet | ExportFormat::Jsonl => continue,
                };
                kept.retain(|name| index.attribute_named(name).is_ok());
                let folder = Scratch::new();
                folder.write(&format!("texts/exported.{ending}"), "");
                index
                    .export(
                        &Export::new()
                            .to(format)
                            .output(folder.path(&format!("texts/exported.{ending}"))),
                    )
                    .unwrap();
                let again = Written::of_files(folder, 1 << 20);
                for name in kept {
                    assert_eq!(
                        values(&again.index, name),
                        values(index, name),
                        "{dialect:?} {format:?} {name}"
                    );
                }
            }
        }
    }
}
