//! What can be said of a hit: its tokens' values, a slot's, a key's, or a code from a table.

use super::hit_table::SavedHits;
use super::multiwords::MultiwordTags;
use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::{Flags, Interner, Span, WORD};
use crate::error::{Error, Result};
use crate::index::{
    Asides, Attribute, NamedAttribute, Segment, TextAt, Texts, TokenColumn, TokenView,
};
use crate::query::engine::Matcher;
use crate::query::keys::Key;
use crate::query::resolve::contractions;
use crate::query::subcorpus::key_reader::KeyReader;
use crate::query::syntax::tree::{Expr, Node};
use crate::query::{EventId, Found, Search};
use crate::text::fold::{as_lower_case, fold_case, fold_turkic_case};

/// One token in or beside a hit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Slot {
    /// This many tokens after the hit's first token, or before its last.
    FromStart(u32),
    FromEnd(u32),
    /// This many tokens outside the hit, where 1 is the nearest.
    Left(u32),
    Right(u32),
    /// The last that one of these tokens of the pattern matched.
    Matched(Vec<usize>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Field {
    /// Of one token, or with no slot of all the hit's, between spaces.
    Tokens {
        slot: Option<Slot>,
        attribute: NamedAttribute,
        is_lowered: bool,
    },
    Key(Key),
    /// A column of the table of hits.
    Code(usize),
    /// The number of words in the hit.
    Length,
}

/// The tokens of the patterns that make a tree's hits, from the left. Each has its slot, if that
/// is the same in every hit.
fn tokens(node: &Node) -> Vec<(&Expr, Option<Slot>)> {
    match node {
        Node::Pattern { expr, .. } => placed(expr, Some(0), Some(0)),
        Node::Arrows(pattern) => {
            pattern.matched_tokens().into_iter().map(|token| (token, None)).collect()
        }
        Node::Expanded { .. } | Node::Union(_) => {
            node.sources().iter().flat_map(tokens).map(|(token, _)| (token, None)).collect()
        }
        _ => node.sources().iter().flat_map(tokens).collect(),
    }
}

/// `before` and `after` are the tokens of a hit on each side of `expr`, where their number is fixed.
fn placed(expr: &Expr, before: Option<u32>, after: Option<u32>) -> Vec<(&Expr, Option<Slot>)> {
    let with = |own: Option<u32>, others: &[Expr]| {
        others.iter().map(Expr::lengths).try_fold(own?, |sum, (fewest, most)| {
            sum.checked_add(most.filter(|&most| most == fewest)?)
        })
    };
    match expr {
        Expr::Token { .. } => {
            vec![(expr, before.map(Slot::FromStart).or(after.map(Slot::FromEnd)))]
        }
        Expr::Sequence(items) => (0..items.len())
            .flat_map(|at| {
                placed(&items[at], with(before, &items[..at]), with(after, &items[at + 1..]))
            })
            .collect(),
        Expr::Choice(options) => {
            options.iter().flat_map(|option| placed(option, None, None)).collect()
        }
        Expr::Repeat { inner, .. } => placed(inner, None, None),
        Expr::Open(_) | Expr::Close(_) => Vec::new(),
    }
}

fn labels_of(token: &Expr) -> &[String] {
    if let Expr::Token { labels, .. } = token { labels } else { &[] }
}

impl Search<'_> {
    fn pattern_tokens(&self) -> Vec<(&Expr, Option<Slot>)> {
        if self.has_own_hits() { tokens(self.node()) } else { Vec::new() }
    }

    /// Each token of the query as CQL, with a name for its slot: its label, or `t1`, `t2` and so on.
    pub(crate) fn slots(&self) -> Vec<(String, String)> {
        let mut tokens = self.pattern_tokens();
        tokens.retain(|(token, _)| !contractions::is_added(token));
        let described = |(number, (token, _)): (usize, &(&Expr, _))| {
            let is_unique = |label: &&String| {
                tokens.iter().filter(|(other, _)| labels_of(other).contains(label)).count() == 1
            };
            let name = labels_of(token)
                .iter()
                .find(is_unique)
                .cloned()
                .unwrap_or(format!("t{}", number + 1));
            (Expr::token(token.tests()[0].clone()).to_string(), name)
        };
        tokens.iter().enumerate().map(described).collect()
    }

    fn find_slot(&self, name: &str) -> Option<Slot> {
        let tokens = self.pattern_tokens();
        let mut numbers: Vec<usize> = (0..tokens.len())
            .filter(|&at| labels_of(tokens[at].0).iter().any(|label| label == name))
            .collect();
        if numbers.is_empty() {
            numbers.extend((0..tokens.len()).find(|at| name == format!("t{}", at + 1)));
        }
        Some(match (&numbers[..], name.to_ascii_lowercase().as_bytes()) {
            (&[only], _) => tokens[only].1.clone().unwrap_or(Slot::Matched(numbers)),
            ([_, ..], _) => Slot::Matched(numbers),
            (_, b"first" | b"match") => Slot::FromStart(0),
            (_, b"last" | b"matchend") => Slot::FromEnd(0),
            (_, &[b'l', digit @ b'1'..=b'9']) => Slot::Left((digit - b'0').into()),
            (_, &[b'r', digit @ b'1'..=b'9']) => Slot::Right((digit - b'0').into()),
            _ => return None,
        })
    }

    pub(crate) fn slot(&self, name: &str) -> Result<Slot> {
        self.find_slot(name).ok_or_else(|| {
            Error::Invalid(format!("unknown slot `{name}`. {}", self.on_slots(name)))
        })
    }

    fn on_slots(&self, wanted: &str) -> String {
        let own = self.slots().into_iter().map(|(_, name)| name + ", ").collect::<String>();
        let hint = if wanted == "target" {
            " Write @ before a token of the query to make it the target."
        } else {
            ""
        };
        format!("The slots are {own}first, last, L1 to L9 and R1 to R9.{hint}")
    }

    /// A column of the table of hits, an attribute, a slot or a key: the first that has this name.
    pub(crate) fn field(&self, name: &str, keeps_case: bool) -> Result<Field> {
        let index = self.index();
        let name = name.trim();
        if let Some(column) = self.code_column(name)? {
            return Ok(Field::Code(column));
        }
        let of_tokens = |slot, attribute: NamedAttribute| {
            let is_lowered = attribute.is_lowered || attribute.column == WORD && !keeps_case;
            Ok(Field::Tokens { slot, attribute, is_lowered })
        };
        if let Some(attribute) = index.find_attribute(name)? {
            return of_tokens(None, attribute);
        }
        let (label, attribute) = name.split_once('.').unwrap_or((name, WORD));
        let slot = self.find_slot(label);
        if slot.is_some()
            && label != name
            && let Some(attribute) = index.find_attribute(attribute)?
        {
            return of_tokens(slot, attribute);
        }
        if let Some(key) = Key::find(index, name)? {
            return Ok(Field::Key(key));
        }
        if name == "length" {
            return Ok(Field::Length);
        }
        if slot.is_some() {
            return of_tokens(slot, index.attribute_named(attribute)?);
        }
        let mut keys: Vec<String> = self.code_names().into_iter().map(str::to_owned).collect();
        keys.extend(Key::names_like(index, name)?);
        Err(Error::Invalid(format!(
            "unknown attribute `{name}`. This index has: {}. The keys are {}. {}",
            index.attribute_names().join(", "),
            keys.join(", "),
            self.on_slots(label)
        )))
    }
}

/// Finds the slots of one segment's hits.
pub(crate) struct SlotFinder<'a> {
    search: &'a Search<'a>,
    segment_id: SegmentId,
    segment: &'a Segment,
    texts: Texts<'a>,
    asides: Asides<'a>,
    matcher: Option<Matcher<'a>>,
    /// The last hit that was matched again, and where each token of the pattern stood in it.
    captured: (Span, Vec<Option<u32>>),
}

impl<'a> SlotFinder<'a> {
    pub fn new(search: &'a Search<'a>, segment_id: SegmentId) -> Result<SlotFinder<'a>> {
        let segment = &search.index().segments()[segment_id];
        Ok(SlotFinder {
            search,
            segment_id,
            segment,
            texts: segment.texts()?,
            asides: segment.asides()?,
            matcher: None,
            captured: Default::default(),
        })
    }

    #[inline]
    pub fn position(
        &mut self,
        slot: &Slot,
        text: TextId,
        hit: Span,
        event: Option<EventId>,
    ) -> Result<Option<u32>> {
        let outside = match *slot {
            Slot::FromStart(offset) => return Ok((offset < hit.len()).then(|| hit.start + offset)),
            Slot::FromEnd(offset) => return Ok((offset < hit.len()).then(|| hit.end - 1 - offset)),
            Slot::Matched(ref numbers) => return self.matched(numbers, text, hit),
            Slot::Left(distance) => hit.start.checked_sub(distance),
            Slot::Right(distance) => Some(hit.end + distance - 1),
        };
        let mut stream = self.texts.span(text);
        if !self.asides.is_empty() {
            let token = match event {
                Some(event) => {
                    self.segment.region_tree()?.token_beside(event, hit.start, stream)?
                }
                None => Some(hit.start),
            };
            stream = token.map_or(Span::default(), |token| self.asides.stream_at(stream, token));
        }
        Ok(outside.filter(|position| stream.positions().contains(position)))
    }

    /// The tokens that fill a slot in one text's hits: in order, and each once.
    pub fn tokens(
        &mut self,
        slot: &Slot,
        text: TextId,
        hits: &crate::query::HitList,
    ) -> Result<Vec<Span>> {
        let mut tokens = Vec::new();
        for (hit, event) in hits.with_events() {
            tokens.extend(
                self.position(slot, text, hit, event)?
                    .map(|position| Span::new(position, position + 1)),
            );
        }
        tokens.sort();
        tokens.dedup();
        Ok(tokens)
    }

    fn matched(&mut self, numbers: &[usize], text: TextId, hit: Span) -> Result<Option<u32>> {
        let (known, positions) = &mut self.captured;
        if std::mem::replace(known, hit) != hit || positions.is_empty() {
            let matcher = match &mut self.matcher {
                Some(matcher) => matcher,
                none => none.insert(self.search.matcher(self.segment_id)?),
            };
            positions.clear();
            positions.resize(matcher.token_count(), None);
            matcher.capture(text, hit, positions)?;
        }
        Ok(numbers.iter().filter_map(|&number| positions[number]).max())
    }
}

/// The number of a field's value in one [`FieldReader`].
pub(crate) type ValueId = u32;
/// The value of a slot which matched nothing, and of a speaker key outside speech.
const ABSENT: ValueId = 0;

/// Reads some fields of one segment's hits. It is quickest for hits that come in order.
pub(crate) struct FieldReader<'a> {
    slots: SlotFinder<'a>,
    tokens: NearTokens<'a>,
    columns: Vec<(FieldSource<'a>, Interner)>,
    ids: Vec<ValueId>,
}

enum FieldSource<'a> {
    Tokens(Option<Slot>, TokenValues<'a>),
    /// With the last value that was read, and the tokens that have it.
    Key(Box<KeyReader<'a>>, ValueId, Span),
    Code(&'a SavedHits, usize),
    /// With the flags of the types.
    Length(&'a [Flags]),
}

struct TokenValues<'a> {
    attribute: Attribute<'a>,
    /// The flags of the types, if the values are to be in lower case.
    lowered: Option<&'a [Flags]>,
    /// For each type, once it has been met.
    known: Vec<ValueId>,
    /// The multiwords, if each is one word and the attribute is a tag or a word class.
    multiwords: Option<Box<MultiwordTags<'a>>>,
}

impl<'a> TokenValues<'a> {
    fn text(&self, type_id: u32) -> std::borrow::Cow<'a, str> {
        let value = self.attribute.of(type_id);
        match self.lowered {
            None => value.into(),
            Some(flags) if flags[type_id as usize].has_turkic_case() => {
                lowered(&fold_turkic_case(value)).into()
            }
            Some(_) if value.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()) => {
                value.into()
            }
            Some(_) => lowered(value).into(),
        }
    }
}

/// As statistics show a word.
pub(crate) fn lowered(value: &str) -> String {
    as_lower_case(&fold_case(value)).into_owned()
}

/// The token column, checked a stretch at a time.
struct NearTokens<'a> {
    column: TokenColumn<'a>,
    count: u32,
    stretch: Span,
    view: TokenView<'a>,
}

impl NearTokens<'_> {
    #[inline]
    fn get(&mut self, position: u32) -> Result<u32> {
        const STRETCH: u32 = 2048;
        if !self.stretch.positions().contains(&position) {
            let start = position - position % STRETCH;
            self.stretch = Span::new(start, self.count.min(start.saturating_add(STRETCH)));
            self.view = self.column.view(self.stretch)?;
        }
        Ok(self.view.get(position))
    }
}

impl<'a> FieldReader<'a> {
    pub fn new(
        search: &'a Search<'a>,
        segment_id: SegmentId,
        fields: &[Field],
    ) -> Result<FieldReader<'a>> {
        let segment = &search.index().segments()[segment_id];
        let source = |field: &Field| {
            Ok(match field {
                Field::Tokens { slot, attribute, is_lowered } => FieldSource::Tokens(
                    slot.clone(),
                    TokenValues {
                        attribute: segment.attribute(&attribute.column)?,
                        lowered: is_lowered.then(|| segment.type_flags()).transpose()?,
                        known: vec![ABSENT; segment.type_count()],
                        multiwords: MultiwordTags::of(search, segment, attribute)?.map(Box::new),
                    },
                ),
                Field::Key(key) => FieldSource::Key(
                    Box::new(key.reader(search.index(), segment_id)?),
                    ABSENT,
                    Span::default(),
                ),
                Field::Length => FieldSource::Length(segment.type_flags()?),
                Field::Code(column) => FieldSource::Code(
                    search.saved_hits().expect("a code is a column of the table"),
                    *column,
                ),
            })
        };
        let column = segment.tokens()?;
        Ok(FieldReader {
            slots: SlotFinder::new(search, segment_id)?,
            tokens: NearTokens {
                column,
                count: segment.token_count(),
                stretch: Span::default(),
                view: column.view(Span::default())?,
            },
            columns: fields
                .iter()
                .map(|field| Ok((source(field)?, Interner::default())))
                .collect::<Result<_>>()?,
            ids: vec![ABSENT; fields.len()],
        })
    }

    /// The number of each field's value for one hit.
    #[inline]
    pub fn read(&mut self, text: TextId, hit: Span, event: Option<EventId>) -> Result<&[ValueId]> {
        for ((source, values), id) in self.columns.iter_mut().zip(&mut self.ids) {
            *id = match source {
                FieldSource::Tokens(None, tokens) if hit.len() != 1 => {
                    if let Some(tag) = tokens.multiwords.as_ref().and_then(|all| all.tag_of(hit)) {
                        *id = values.intern(tag) + 1;
                        continue;
                    }
                    let texts =
                        hit.positions().map(|position| Ok(tokens.text(self.tokens.get(position)?)));
                    values.intern(&texts.collect::<Result<Vec<_>>>()?.join(" ")) + 1
                }
                FieldSource::Tokens(slot, tokens) => match self.slots.position(
                    slot.as_ref().unwrap_or(&Slot::FromStart(0)),
                    text,
                    hit,
                    event,
                )? {
                    None => ABSENT,
                    Some(position) => {
                        let type_id = self.tokens.get(position)?;
                        if tokens.known[type_id as usize] == ABSENT {
                            tokens.known[type_id as usize] =
                                values.intern(&tokens.text(type_id)) + 1;
                        }
                        tokens.known[type_id as usize]
                    }
                },
                FieldSource::Key(_, known, stretch)
                    if event.is_none() && stretch.positions().contains(&hit.start) =>
                {
                    *known
                }
                FieldSource::Key(reader, known, stretch) => {
                    *known = reader
                        .at_hit(text, hit.start, event)?
                        .map_or(ABSENT, |value| values.intern(&value) + 1);
                    *stretch = if event.is_some() {
                        Span::default()
                    } else {
                        reader.stretch_from(text, hit.start)
                    };
                    *known
                }
                FieldSource::Length(flags) => {
                    let mut words = 0u32;
                    for position in hit.positions() {
                        words +=
                            u32::from(!flags[self.tokens.get(position)? as usize].is_punctuation());
                    }
                    values.intern(&words.to_string()) + 1
                }
                FieldSource::Code(table, column) => {
                    let found = Found {
                        at: TextAt { segment: self.slots.segment_id, text },
                        span: hit,
                        event,
                    };
                    table.code(found, *column).map_or(ABSENT, |code| values.intern(code) + 1)
                }
            };
        }
        Ok(&self.ids)
    }

    /// A field's value for the last hit read. A key's may be [several](crate::corpus::several).
    pub fn value(&self, field: usize) -> Option<&str> {
        self.ids[field].checked_sub(1).map(|id| self.columns[field].1.get(id))
    }

    /// The values of the last hit read, as a table shows them.
    pub fn shown(&self) -> impl Iterator<Item = std::borrow::Cow<'_, str>> {
        (0..self.ids.len())
            .map(|field| crate::corpus::several::shown(self.value(field).unwrap_or("")))
    }
}
