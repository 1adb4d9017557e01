//! Random texts and queries, each in the model's form and as the text that bncx reads.

use std::fmt::{self, Display, Formatter};

use super::model::{
    Constraint, Element, Extent, Pattern, PlaceTest, Region, Relation, Test, Text, Tree,
};
use crate::support::random::Random;

/// The first ones are drawn most often.
const TOKENS: [[&str; 3]; 7] = [
    ["a", "a", "AT0"],
    ["b", "b", "NN1"],
    ["c", "b", "NN2"],
    ["A", "a", "NN1"],
    [".", ".", "PUN"],
    ["á", "d", "NN1-VVB"],
    ["e", "", "UNC"],
];

pub const TESTS: [Test; 17] = [
    ("[]", |_| true),
    (r#""a""#, |[word, ..]| word == "a"),
    (r#""b""#, |[word, ..]| word == "b"),
    (r#"[hw="b"]"#, |[_, hw, _]| hw == "b"),
    (r#"[c5="NN.*"]"#, |[.., c5]| c5.starts_with("NN")),
    (r#"[word!="a"]"#, |[word, ..]| word != "a"),
    (r#""A"%c"#, |[word, ..]| matches!(word, "a" | "A")),
    (r#""A""#, |[word, ..]| word == "A"),
    (r#""a"%d"#, |[word, ..]| matches!(word, "a" | "á")),
    (r#"[hw="a" & !c5="AT0"]"#, |[_, hw, c5]| hw == "a" && c5 != "AT0"),
    (r#"[word="c|e" | c5="NN1"]"#, |[word, _, c5]| matches!(word, "c" | "e") || c5 == "NN1"),
    (r#"[hw=""]"#, |[_, hw, _]| hw.is_empty()),
    ("[punctuation]", |[word, ..]| word == "."),
    (r#""absent""#, |_| false),
    ("[word=hw]", |[word, hw, _]| word == hw),
    (r#"[pos!="NN." & lc="a"]"#, |[word, _, c5]| {
        matches!(word, "a" | "A") && !matches!(c5, "NN1" | "NN2")
    }),
    (r#"[word=="." | tag="AT0"]"#, |[word, _, c5]| word == "." || c5 == "AT0"),
];

const CONSTRAINTS: [Constraint; 7] = [
    ("x & !y", |[x, y]| x.is_some() && y.is_none()),
    (r#"(x -> x.hw contains "b")"#, |[x, _]| x.is_none_or(|x| x[1] == "b")),
    ("strlen(x.c5) > strlen(y.c5)", |[x, y]| {
        x.zip(y).is_some_and(|(x, y)| x[2].len() > y[2].len())
    }),
    ("x.hw = y.hw", |[x, y]| x.zip(y).is_some_and(|(x, y)| x[1] == y[1])),
    ("x.word != y.hw", |[x, y]| x.zip(y).is_some_and(|(x, y)| x[0] != y[1])),
    (r#"!(x.c5 = "NN.")"#, |[x, _]| !x.is_some_and(|x| matches!(x[2], "NN1" | "NN2"))),
    (r#"x.word = y.word %c | y.hw = "b" & x.hw != "b""#, |[x, y]| {
        x.zip(y).is_some_and(|(x, y)| x[0].eq_ignore_ascii_case(y[0]) || y[1] == "b" && x[1] != "b")
    }),
];

fn speaker(text: &Text, token: usize) -> Option<&'static str> {
    text.holding("u", token).map(|u| u.kind)
}

/// The first five may stand anywhere, and the others after the label `x`.
const GUARDS: [PlaceTest; 8] = [
    (r#"([] [: hw!="b" :])"#, |text, (_, end), _| {
        text.tokens.get(end).is_some_and(|next| next[1] != "b")
    }),
    (r#"([: c5 matches "NN." :] [strlen(hw) >= 1])"#, |text, (at, _), _| {
        matches!(text.tokens[at][2], "NN1" | "NN2")
    }),
    ("[lbound(s)]", |text, (at, _), _| text.holding("s", at).is_some_and(|s| s.place.0 == at)),
    (r#"[hw="b" & !rbound(div)]"#, |text, (at, end), _| {
        text.tokens[at][1] == "b" && text.holding("div", at).is_none_or(|div| div.place.1 != end)
    }),
    (r#"[u_sex="female" | head]"#, |text, (at, _), _| {
        speaker(text, at) == Some("F") || text.holding("head", at).is_some()
    }),
    ("[distance(x, _) = 2]", |_, (at, _), x| x.is_some_and(|x| x + 2 == at)),
    ("[word=x.word]", |text, (at, _), x| {
        x.is_some_and(|x| text.tokens[x][0] == text.tokens[at][0])
    }),
    ("[hw!=x.hw & u_who=x.u_who]", |text, (at, _), x| {
        x.is_some_and(|x| {
            text.tokens[x][1] != text.tokens[at][1]
                && speaker(text, x).is_some()
                && speaker(text, x) == speaker(text, at)
        })
    }),
];

/// The last needs the label `x`.
const ON_PLACES: [PlaceTest; 5] = [
    ("distabs(matchend, match) < 2", |_, hit, _| hit.1 - hit.0 <= 2),
    (r#"match.u_sex = "female""#, |text, hit, _| speaker(text, hit.0) == Some("F")),
    (r#"(match.div_type != "p" | match.hw = "a")"#, |text, hit, _| {
        text.holding("div", hit.0).is_some_and(|div| div.kind != "p")
            || text.tokens[hit.0][1] == "a"
    }),
    ("match.hw = matchend.hw", |text, hit, _| text.tokens[hit.0][1] == text.tokens[hit.1 - 1][1]),
    (r#"x.u_who = "M""#, |text, _, x| x.is_some_and(|x| speaker(text, x) == Some("M"))),
];

const NAMES: [&str; 7] = ["s", "div", "hi", "u", "pb", "head", "text"];

pub struct Sampler {
    random: Random,
    /// The one name that the current pattern uses for lone start tags, and that for lone end tags.
    /// No pair has either, so that no lone tag finds a partner by chance.
    lone: [&'static str; 2],
}

impl Sampler {
    pub fn new(seed: u64) -> Sampler {
        Sampler { random: Random::new(seed), lone: [""; 2] }
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.random.below(count as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn pick_early<T: Copy>(&mut self, items: &[T]) -> T {
        let among = items.len().min(2 + self.below(2 * items.len()));
        self.pick(&items[..among])
    }

    /// A text of `length` tokens or a few more, and its shorthand.
    pub fn text(&mut self, length: usize) -> (Text, String) {
        let (mut text, mut shorthand) = (Text::default(), String::new());
        while text.tokens.len() < length {
            self.content(&mut text, &mut shorthand, None, "");
        }
        (text, shorthand)
    }

    fn content(&mut self, text: &mut Text, out: &mut String, parent: Option<usize>, path: &str) {
        let name = match path.rsplit('/').next() {
            _ if path.len() > 18 => "w",
            Some("") => self.pick(&["div", "div", "div", "u", "u", "s", "pb", "w"]),
            Some("div") => self.pick(&["div", "div", "head", "head", "u", "u", "s", "pb"]),
            Some("u" | "head") => self.pick(&["s", "s", "s", "w"]),
            _ => self.pick(&["w", "w", "w", "w", "w", "w", "hi", "hi", "pb"]),
        };
        if name == "w" {
            let token = self.pick_early(&TOKENS);
            *out += &if token[0] == "." { ". ".to_owned() } else { token.join("/") + " " };
            return text.tokens.push(token);
        }
        let (attribute, kinds) =
            if name == "u" { ("who", ["F", "M"]) } else { ("type", ["p", "q"]) };
        let (kind, number, start) = (self.pick(&kinds), text.regions.len(), text.tokens.len());
        *out += &format!("<{name}~{attribute}='{kind}'> ");
        text.regions.push(Region { name, kind, place: (start, start), parent });
        for _ in 0..if name == "pb" { 0 } else { self.below(if name == "s" { 6 } else { 4 }) } {
            self.content(text, out, Some(number), &format!("{path}/{name}"));
        }
        text.regions[number].place.1 = text.tokens.len();
        *out += &format!("</{name}> ");
    }

    fn element(&mut self, name: &'static str) -> Element {
        Element(name, self.pick(&[None, None, Some("p")]).filter(|_| !matches!(name, "u" | "text")))
    }

    fn token(&mut self, label: Option<usize>) -> Pattern {
        Pattern::Token(self.pick_early(&TESTS), label)
    }

    fn repeated(&mut self, inner: Pattern) -> Pattern {
        let bounds = [(0, Some(1)), (0, None), (1, None), (0, Some(3)), (2, Some(2)), (2, None)];
        let (min, max) = self.pick(&bounds);
        Pattern::Repeat(Box::new(inner), min, max)
    }

    fn part(&mut self, depth: usize, has_tags: bool) -> Pattern {
        let several = |sampler: &mut Sampler| {
            (0..2 + sampler.below(2)).map(|_| sampler.part(depth - 1, has_tags)).collect()
        };
        match self.below(if depth == 0 { 4 } else { 9 } + usize::from(has_tags && depth > 0) * 5) {
            0..3 => self.token(None),
            3 => self.repeated(Pattern::Token(TESTS[0], None)),
            4 | 5 => {
                let inner = self.part(depth - 1, has_tags);
                self.repeated(inner)
            }
            6 => Pattern::Sequence(several(self)),
            7 | 8 => Pattern::Choice(several(self)),
            9 => Pattern::Open(self.element(self.lone[0])),
            10 => Pattern::Close(self.lone[1]),
            _ => {
                let names = Vec::from_iter(NAMES.into_iter().filter(|it| !self.lone.contains(it)));
                let (name, inner) = (self.pick_early(&names), self.part(depth - 1, has_tags));
                let gap = Pattern::Repeat(Box::new(Pattern::Token(TESTS[0], None)), 0, None);
                Pattern::Pair(self.element(name), Box::new(Pattern::Sequence(vec![inner, gap])))
            }
        }
    }

    fn pattern(&mut self) -> Tree {
        let first = self.below(NAMES.len());
        self.lone = [NAMES[first], NAMES[(first + 1 + self.below(NAMES.len() - 1)) % NAMES.len()]];
        let (has_tags, depth) = (self.below(2) == 0, self.pick(&[0, 1, 2, 2]));
        let mut items: Vec<Pattern> = match self.below(20) {
            // More tests than the prefilter has bits, and more tokens than it looks at.
            0 => TESTS
                .map(|test| Pattern::Repeat(Box::new(Pattern::Token(test, None)), 0, Some(1)))
                .into(),
            1 => (0..13).map(|_| Pattern::Token(TESTS[0], None)).collect(),
            _ => Vec::new(),
        };
        items.extend((0..1 + self.below(3)).map(|_| self.part(depth, has_tags)));
        let constraint = (self.below(5) == 0).then(|| self.pick(&CONSTRAINTS));
        for label in (0..2).filter(|_| constraint.is_some()) {
            let token = self.token(Some(label));
            let item = if self.below(3) == 0 { self.repeated(token) } else { token };
            items.insert(self.below(items.len() + 1), item);
        }
        let has_x = usize::from(constraint.is_some());
        if self.below(4) == 0 {
            items.push(Pattern::Guarded(self.pick(&GUARDS[..5 + 3 * has_x])));
        }
        let on_places = (self.below(5) == 0).then(|| self.pick(&ON_PLACES[..4 + has_x]));
        Tree::Pattern(Pattern::Sequence(items), constraint, on_places)
    }

    fn extent(&mut self) -> Extent {
        self.pick(&[
            Extent(0, None),
            Extent(2, None),
            Extent(5, None),
            Extent(1, Some("s")),
            Extent(2, Some("s")),
            Extent(2, Some("div")),
        ])
    }

    fn regions(&mut self) -> Tree {
        // A `pb` is an event, which has a test of its own.
        let name = self.pick_early(&["s", "div", "hi", "u", "head", "text"]);
        Tree::Regions(self.element(name))
    }

    pub fn tree(&mut self, depth: usize) -> Tree {
        let (relation, other) = match self.below(if depth == 0 { 6 } else { 18 }) {
            0..5 => return self.pattern(),
            13 | 14 => return Tree::Bounded(Box::new(self.tree(depth - 1)), self.extent()),
            15 | 16 => {
                let sides = self.pick(&[[true, true], [true, false], [false, true]]);
                return Tree::Expanded(Box::new(self.tree(depth - 1)), sides, self.extent());
            }
            17 => return Tree::Union(Box::new([self.tree(depth - 1), self.tree(depth - 1)])),
            5 => return self.regions(),
            6..9 => (Relation::Within, self.regions()),
            9 => (Relation::Within, self.tree(depth - 1)),
            10 => (Relation::Containing, self.tree(depth - 1)),
            11 => {
                let (from, to) = self.pick(&[(-2, 2), (1, 1), (-3, -2), (0, 3), (2, 4), (-1, 0)]);
                (Relation::Near(from, to), self.tree(depth - 1))
            }
            _ => (Relation::InOne(self.pick(&NAMES)), self.tree(depth - 1)),
        };
        let is_negated =
            matches!(relation, Relation::Within | Relation::Containing) && self.below(3) == 0;
        let (hits, other) = (Box::new(self.tree(depth - 1)), Box::new(other));
        Tree::Related { hits, relation, is_negated, other }
    }
}

impl Display for Element {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)?;
        self.1.iter().try_for_each(|kind| write!(f, r#" type="{kind}""#))
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let joined = |items: &[Pattern], separator| {
            Vec::from_iter(items.iter().map(Pattern::to_string)).join(separator)
        };
        match self {
            Pattern::Token((test, _), label) => {
                write!(f, "{}{test}", label.map_or("", |label| ["x:", "y:"][label]))
            }
            Pattern::Guarded((test, _)) => f.write_str(test),
            Pattern::Open(element) => write!(f, "<{element}>"),
            Pattern::Close(name) => write!(f, "</{name}>"),
            Pattern::Pair(element, inner) => write!(f, "<{element}> {inner} </{}>", element.0),
            Pattern::Sequence(items) => write!(f, "({})", joined(items, " ")),
            Pattern::Choice(options) => write!(f, "({})", joined(options, " | ")),
            Pattern::Repeat(inner, min, None) => write!(f, "({inner}){{{min},}}"),
            Pattern::Repeat(inner, min, Some(max)) => write!(f, "({inner}){{{min},{max}}}"),
        }
    }
}

impl Display for Tree {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Tree::Pattern(pattern, constraint, on_places) => {
                write!(f, "{pattern}")?;
                constraint
                    .iter()
                    .try_for_each(|(constraint, _)| write!(f, " :: ({constraint})"))?;
                on_places.iter().try_for_each(|(constraint, _)| write!(f, " & {constraint}"))
            }
            Tree::Bounded(hits, Extent(count, name)) => {
                write!(f, "({hits}) within {count} {}", name.unwrap_or(""))
            }
            Tree::Expanded(hits, [left, right], Extent(count, name)) => {
                let side = if !left {
                    "right"
                } else if !right {
                    "left"
                } else {
                    ""
                };
                write!(f, "({hits}) expand {side} to {count} {}", name.unwrap_or(""))
            }
            Tree::Union(both) => write!(f, "MU(union ({}) ({}))", both[0], both[1]),
            Tree::Regions(element) => write!(f, "<{element}/>"),
            Tree::Related { hits, relation, is_negated, other } => {
                let not = if *is_negated { "!" } else { "" };
                match relation {
                    Relation::Within => write!(f, "({hits}) {not}within ({other})"),
                    Relation::Containing => write!(f, "({hits}) {not}containing ({other})"),
                    Relation::Near(from, to) => write!(f, "(meet ({hits}) ({other}) {from} {to})"),
                    Relation::InOne(name) => write!(f, "(meet ({hits}) ({other}) {name})"),
                }
            }
        }
    }
}
