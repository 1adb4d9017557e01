//! A malformed file is refused with its place and cause, and no input panics.

use super::{FileOutcome, SOURCE, TextReader, assert_refused, bnc, read_all, refusal, tei};
use crate::corpus::{Batch, Span};
use crate::support::random::Random;

#[test]
fn a_fault_has_its_line_column_and_cause() {
    for (markup, column, words) in [
        ("<s><w>a</s></w>", 8, "found </s> where </w> was expected"),
        ("<s>þ < b</s>", 6, "write it as &lt;"),
        ("<w>R&D</w>", 5, "write it as &amp;"),
        ("<s n=1/>", 6, "needs quotes"),
        ("<s n/>", 4, "has no value"),
        ("<s n='1' n='2'/>", 13, "given twice"),
        ("<s n='1'm='2'/>", 9, "expected a space"),
        ("<s n='1><w/></s>", 9, "is a quote missing"),
        ("<s <w/>", 1, "lacks its `>`"),
        ("<s></s n='1'>", 4, "an end tag holds a name"),
        ("<w>a\0</w>", 5, "U+0000"),
        ("<w><![CDATA[\0]]></w>", 4, "U+0000"),
        ("<w>&#xD800;</w>", 4, "is not a character"),
        ("<!-- a", 1, "ends inside a comment"),
        ("<![IGNORE[a]]>", 1, "marked section"),
    ] {
        for dialect in [bnc, tei] {
            let problem = refusal(dialect(&format!("\n<w n='1'>a</w>\r\n{markup}")));
            assert_eq!((problem.line, problem.column), (3, column), "{markup}: {problem}");
            assert!(problem.cause.contains(words), "{markup}: {problem}");
        }
    }
}

#[test]
fn what_is_not_one_document_is_named() {
    assert_refused("", "empty");
    assert_refused("<!-- only this -->", "no element");
    assert_refused("%PDF-1.4", "not XML");
    assert_refused(tei("a").repeat(2), "after the end of the root");
}

const SEEDS: [&str; 5] = [
    "<?xml version='1.0'?><bncDoc xml:id='A'><teiHeader><tagUsage gi='w' occurs='2'/><catRef \
     targets='WRIDOM1'/></teiHeader><wtext><div level='1'><head><s n='1'><w c5='NN1' hw='é'>é \
     </w><w c5='NN1' hw='é'>é </w><!-- x --><c c5='PUN'>&amp;</c></s></head></div></wtext></bncDoc>",
    "<!DOCTYPE TEI [<!ENTITY a 'þ&#254;'><!ENTITY b '<hi>&a;</hi>'>]><TEI><text><div><head>배 \
     &b;x</head><p>a <lb break='no'/> b<choice><sic>c</sic><corr>d<g/></corr></choice><hi> e \
     <l>f</l></hi><![CDATA[<]]><pc>.</pc></p></div></text></TEI>",
    "<teiCorpus><teiHeader><person xml:id='p'/></teiHeader><TEI><text><u who='#p'>x <w lemma='é' \
     join='right'>a<w>b</w></w><c> </c><pc>.</pc></u></text></TEI><TEI><text>y</text></TEI></teiCorpus>",
    "<!doctype tei.2 [<!entity c CDATA 'a&b' -- é -->]><tei.2><teiHeader><title>T<text><body><div1 \
     n=é><head>&c &eacute<list><item>a<item>b</list><div2><p>a < b<pb n=1><hi>c</></tei.2>",
    "<text id=\"S\"><header><rec_year>2012</rec_year><speaker id='S1'/></header><u who='S1'>a</u></text>",
];

#[test]
fn a_file_cut_off_anywhere_gives_nothing() {
    for seed in SEEDS {
        assert_eq!(read_all(&[seed]).fates, [FileOutcome::Read]);
        for length in 0..seed.len() {
            refusal(&seed.as_bytes()[..length]);
        }
    }
}

/// A seed with a few stretches dropped, doubled, or taken from another seed.
fn mutant(random: &mut Random) -> Vec<u8> {
    let mut below = |limit: usize| random.below(limit as u64) as usize;
    let mut bytes = SEEDS[below(SEEDS.len())].as_bytes().to_vec();
    for _ in 0..=below(3) {
        let donor = SEEDS[below(SEEDS.len())].as_bytes();
        // Whole tags keep more mutants well formed, so that they get further.
        let at_tags = below(3) > 0;
        let mut stretch = |bytes: &[u8]| {
            let snap = |at: usize| match bytes[at..].iter().position(|&byte| byte == b'<') {
                Some(distance) if at_tags => at + distance,
                _ => at,
            };
            let start = snap(below(bytes.len()));
            start..snap((start + below(2) * below(30)).min(bytes.len()))
        };
        let (dropped, added) = (stretch(&bytes), stretch(donor));
        bytes.splice(dropped, donor[added].iter().copied());
    }
    bytes
}

/// What the index takes for granted: regions start in order, and lie within their parents.
fn is_sound(batch: &Batch) -> bool {
    let mut open = Vec::new();
    let nests = batch.regions.iter().all(|region| {
        open.truncate(region.depth as usize);
        let fits = open.len() == region.depth as usize
            && open.last().is_none_or(|&parent| Span::contains(parent, region.span));
        open.push(region.span);
        fits && region.span.start <= region.span.end && region.span.end <= batch.position()
    });
    nests
        && batch.regions.is_sorted_by_key(|region| region.span.start)
        && batch.texts.last().map_or(0, |text| text.tokens.end) == batch.position()
}

#[test]
fn mutated_files_are_read_soundly_or_refused() {
    let mut random = Random::new(7);
    for _ in 0..5_000 {
        let bytes = mutant(&mut random);
        let mut reader = TextReader::default().checking();
        reader.read_bytes(&SOURCE, &bytes, &mut Vec::new());
        assert!(is_sound(&reader.batch), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn inline_markup_anywhere_in_untagged_text_gives_sound_regions() {
    const PARTS: [&str; 9] =
        ["a", " ", ".", "\u{301}", "<g/>", "<lb break='no'/>", "<lb/>", "<pc>,</pc>", "\u{AD}"];
    let mut random = Random::new(8);
    for _ in 0..3_000 {
        let (mut markup, mut open) = (String::new(), Vec::new());
        for _ in 0..random.below(12) {
            match random.below(15) as usize {
                part @ ..9 => markup.push_str(PARTS[part]),
                9..12 => {
                    let name = ["hi", "hi", "name", "p"][random.below(4) as usize];
                    markup.extend(["<", name, ">"]);
                    open.push(format!("</{name}>"));
                }
                _ => markup.extend(open.pop()),
            }
        }
        markup.extend(open.into_iter().rev());
        assert!(is_sound(&super::read(tei(&markup)).batch), "{markup}");
    }
}
