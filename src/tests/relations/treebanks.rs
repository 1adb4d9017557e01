//! A treebank is counted as its makers count it, and is given back.

use super::{Corpus, Text, files};
use crate::ops::{Export, ExportFormat};
use crate::support::random::Random;
use crate::tests::requests::rows;
use crate::{Builder, Index};

const SPANISH: &str = "# newdoc id = puerto
# meta::genre = news
# newpar
# sent_id = p-1
# text_en = Who comes from the port?
# text = Quién viene del puerto?
1 Quién quién PRON _ Number=Sing|PronType=Int,Rel 2 nsubj _ _
2 viene venir VERB _ _ 0 root _ Gloss=come|Lang=es
3-4 del _ _ _ _ _ _ _ _
3 de de ADP _ _ 5 case _ _
4 el el DET _ _ 5 det _ _
5 puerto puerto NOUN _ _ 2 obl _ SpaceAfter=No
6 ? ? PUNCT _ _ 2 punct _ _

# sent_id = p-2
# text = Dámelo! Ya
1-3 Dámelo _ _ _ _ _ _ _ SpaceAfter=No
1 Da dar VERB _ _ 0 root _ _
2 me yo PRON _ _ 1 iobj _ _
3 lo él PRON _ _ 1 obj _ _
4 ! ! PUNCT _ _ 1 punct _ _
5 Ya ya ADV _ _ 1 advmod _ NewPar=Yes

";

/// With tabs between the columns.
fn conllu(spaced: &str) -> String {
    let line =
        |line: &str| if line.starts_with('#') { line.to_owned() } else { line.replace(' ', "\t") };
    spaced.split_inclusive('\n').map(line).collect()
}

#[test]
fn a_contraction_is_its_words_and_is_found_and_shown_as_it_is_written() {
    let corpus = Corpus::new(&[("a.conllu", conllu(SPANISH))]);
    assert_eq!(corpus.index.token_count(), 11);
    assert_eq!(corpus.column(r#"[hw="de"] [hw="el"] [upos="NOUN"]"#, "match"), ["del puerto"]);
    assert_eq!(corpus.count(r#"[hw="de" & upos="DET"]"#), 0);
    assert_eq!(corpus.column("del", "match"), ["del"]);
    assert_eq!(corpus.column(r#""viene" "del" "puerto""#, "left"), ["Quién"]);
    assert_eq!(corpus.column(r#""dámelo|el"%c"#, "match"), ["el", "Dámelo"]);
    assert_eq!(corpus.count(r#"".*""#), 11);
    let lines = rows(&corpus.index, "query", &[("query", r#""del" []"#), ("columns", "t2.hw")]);
    assert_eq!(lines[0]["t2.hw"], "puerto");
}

#[test]
fn features_misc_comments_and_paragraphs_are_kept() {
    let corpus = Corpus::new(&[("a.conllu", conllu(SPANISH))]);
    for query in [
        r#"[feats="PronType=Rel"]"#,
        r#"[feats="PronType=Int,Rel"]"#,
        r#"[misc="Lang=es"]"#,
        r#"<s text_en="Who.*"> []"#,
        r#"<p> "Ya""#,
        r#""!" "Ya" within s"#,
    ] {
        assert_eq!(corpus.count(query), 1, "{query}");
    }
}

#[test]
fn the_export_gives_a_treebank_back() {
    let corpus = Corpus::new(&[("a.conllu", conllu(SPANISH))]);
    let output = corpus.folder.path("again.conllu");
    corpus.index.export(&Export::new().to(ExportFormat::Conllu).output(&output)).unwrap();
    assert_eq!(std::fs::read_to_string(output).unwrap(), conllu(SPANISH));
}

#[test]
fn a_broken_tree_loses_only_its_bad_edges() {
    for (heads, edges) in
        [(["0", "1", "9"], 1), (["0", "1", "3"], 1), (["0", "1", "x"], 1), (["2", "3", "1"], 2)]
    {
        let line = |(id, head)| format!("{id} a a X _ _ {head} dep _ _\n");
        let corpus =
            Corpus::new(&[("a.conllu", conllu(&String::from_iter((1..).zip(heads).map(line))))]);
        assert_eq!((corpus.index.token_count(), corpus.count("_ --> _")), (3, edges), "{heads:?}");
        assert_eq!(
            Vec::from_iter(corpus.report.problems.iter().map(|problem| problem.code)),
            ["broken-tree"]
        );
    }
}

#[test]
fn trees_outlast_every_change_and_are_in_the_fingerprint() {
    let mut random = Random::new(0);
    let mut texts = [(); 3].map(|()| Text::random(&mut random));
    let mut all = files(&texts, "conllu", Text::conllu);
    all.insert(2, ("1a.txt".into(), "No tree.".into()));
    let state = |index: &Index| {
        (index.fingerprint().unwrap(), rows(index, "query", &[("query", "_ -obj-> _")]))
    };
    let mut corpus = Corpus::built(&all, |builder, _| builder.segment_bytes(1 << 20)).unwrap();
    corpus.change(|builder| builder.remove(&["0"]));
    let fresh = state(&Corpus::new(&all[1..]).index);
    assert_eq!(state(&corpus.index), fresh);
    Builder::new(corpus.folder.path("merged")).merge(&[corpus.folder.path("index")]).unwrap();
    assert_eq!(state(&Index::open(corpus.folder.path("merged")).unwrap()), fresh);

    let edge = texts[2].edges.iter_mut().find(|(head, _, dependent)| head != dependent).unwrap();
    edge.0 = edge.2;
    all[3].1 = texts[2].conllu();
    assert_ne!(state(&Corpus::new(&all[1..]).index).0, fresh.0);
}

#[test]
fn tei_has_contractions_features_and_trees() {
    let file = r##"<TEI><text><body><s xml:id="s">
        <w xml:id="a" lemma="venir" msd="UPosTag=VERB|Mood=Ind,Imp">viene</w><note>so</note>
        <w xml:id="b">del<w xml:id="c" norm="de" lemma="de"/><w xml:id="d" norm="el" lemma="el"/></w>
        <w xml:id="e" lemma="puerto" msd="UPosTag=NOUN">puerto</w>
        <linkGrp type="SRL" targFunc="head argument"><link ana="srl:ORIG" target="#a #e"/></linkGrp>
        <linkGrp type="UD-SYN" targFunc="head argument">
          <link ana="ud-syn:root" target="#s #a"/><link ana="ud-syn:obl_arg" target="#a #e"/>
          <link ana="ud-syn:case" target="#e #c"/><link ana="ud-syn:det" target="#lost #d"/>
        </linkGrp></s></body></text></TEI>"##;
    let corpus = Corpus::new(&[("a.xml", file)]);
    assert_eq!(
        corpus.column(r#"^--> [class="VERB"] -obl:arg-> _ -case-> [hw="de"]"#, "right"),
        [""]
    );
    assert_eq!(corpus.count("_ --> _"), 2);
    assert_eq!(corpus.column(r#""del" [deprel="obl:arg"]"#, "match"), ["del puerto"]);
    assert_eq!(corpus.count(r#"[msd="Mood=Imp"] [hw="de"] [hw="el"]"#), 1);
    assert_eq!(
        Vec::from_iter(corpus.report.problems.iter().map(|problem| problem.code)),
        ["broken-tree"]
    );
}
