//! A toy grammar of English, weighted so that C5 tags come out in about the BNC's proportions.
//!
//! A rule is `name = weight symbol… | weight symbol… ;`. A symbol is
//! - the name of a rule, or of an open tag (`NN1`), whose word the lexicon draws;
//! - a fixed word, `word:TAG` or `word:TAG/headword`; a rule named after a tag leaves `:TAG` out;
//! - `[TAG` or `]`, around a multiword unit.

pub(super) const RULES: &str = "
written = 66 opening clause more stop | 8 ‘:PUQ clause ,:PUN ’:PUQ subject VVD adjuncts stop
    | 6 ‘:PUQ clause more stop ’:PUQ | 5 nominal adjuncts stop
    | 3 if:CJS clause ,:PUN then:AV0 clause stop ;
spoken = 22 ITJ stop | 22 ITJ ,:PUN chat stop | 26 chat stop | 16 chat CJC chat stop
    | 6 UNC chat CJS chat stop | 8 question ?:PUN ;
heading = 5 nominal | 3 nominal PRP nominal | 2 name VVZ nominal | 1 AT0 nominal of:PRF name ;
byline = 1 by:PRP NP0 NP0 ;

stop = 92 .:PUN | 6 ?:PUN | 2 !:PUN ;
opening = 72 | 10 AV0 ,:PUN | 9 PRP object ,:PUN | 5 CJC | 4 CJS clause ,:PUN ;
more = 44 | 11 ,:PUN CJC clause more | 6 CJC predicate more | 10 CJS clause more
    | 3 ,:PUN DTQ predicate more | 3 PNQ predicate | 2 AVQ clause | 3 break clause
    | 3 ,:PUN VVG object more ;
break = 4 —:PUN | 3 ;:PUN | 3 ::PUN ;
clause = 96 subject predicate adjuncts | 4 there:EX0 be object adjuncts ;
chat = 6 PNP predicate | 2 PNP predicate adjuncts | 1 DT0 's:VBZ/be AV0 AJ0 ;
question = 2 DTQ do PNP VVI | 1 AVQ be PNP VVG | 2 VM0 PNP VVI object ;

subject = 44 PNP | 52 noun_phrase | 4 DT0 ;
object = 9 PNP | 87 noun_phrase | 3 PNI | 1 PNX ;
noun_phrase = 69 simple | 16 simple of:PRF noun_phrase | 7 simple CJC simple
    | 5 simple ,:PUN simple | 2 simple (:PUL simple ):PUR ;
simple = 42 AT0 nominal | 19 nominal | 7 DPS nominal | 9 DT0 nominal | 12 name | 4 CRD NN2
    | 3 CRD | 2 name 's:POS nominal | 2 AT0 ORD nominal | 1 CRD NN0 ;
nominal = 62 noun | 25 AJ0 noun | 3 AJ0 AJ0 noun | 9 NN1 noun | 1 AJC noun ;
noun = 70 NN1 | 28 NN2 | 2 NN0 ;
name = 100 NP0 | 60 NP0 NP0 | 2 NP0 &amp;:CJC/and NP0 | 2 ZZ0 NP0 | 5 AT0 AJS NP0 ;

predicate = 21 VVD complement | 7 VVZ complement | 11 VVB complement | 11 VM0 negation VVI complement
    | 16 be negation attribute | 10 be manner VVN | 5 be VVG complement | 5 have manner VVN complement
    | 2 have been:VBN/be VVN | 2 have object | 3 VM0 negation be:VBI VVN | 2 VM0 be:VBI attribute
    | 1 VM0 have:VHI VVN object | 4 do XX0 VVI complement | 1 idiom ;
idiom = 1 take:VVB object into:PRP account:NN1 | 1 took:VVD/take account:NN1 of:PRF object
    | 3 took:VVD/take place:NN1 | 6 want:VVB to:TO0 VVI object | 3 said:VVD/say that:CJT clause ;
complement = 52 object | 17 | 11 AVP | 11 to:TO0 VVI complement | 8 that:CJT clause ;
attribute = 4 AJ0 | 3 AV0 AJ0 | 4 noun_phrase | 1 AJ0 to:TO0 VVI object ;
negation = 76 | 12 XX0 | 12 AV0 ;
manner = 8 | 2 AV0 ;
adjuncts = 48 | 34 PRP object adjuncts | 14 AV0 adjuncts | 3 to:TO0 VVI object | 2 PRP VVG object
    | 4 multiword adjuncts ;
multiword = 3 [AV0 of:PRF course:NN1 ] | 2 [AV0 at:PRP least:AV0 ] | 2 [AV0 for:PRP example:NN1 ]
    | 4 [PRP out:AVP of:PRF ] object | 3 [PRP such:DT0 as:PRP ] object
    | 1 [PRP in:PRP front:NN1 of:PRF ] object | 1 [CJS as:CJS if:CJS ] clause ;
be = 30 is:VBZ/be | 6 's:VBZ/be | 27 was:VBD/be | 9 were:VBD/be | 15 are:VBB/be | 2 're:VBB/be ;
have = 4 had:VHD/have | 3 have:VHB | 3 has:VHZ/have ;
do = 5 do:VDB | 4 did:VDD/do | 2 does:VDZ/do ;

AT0 = 70 the | 24 a | 4 an | 2 no ;
CJC = 76 and | 13 but | 11 or ;
CJS = 25 as | 18 if | 14 when | 10 than | 8 because | 5 while | 5 although | 4 where | 3 before
    | 3 after | 3 until | 2 whether ;
PRP = 240 in | 120 to | 110 for | 85 with | 85 on | 65 by | 62 at | 55 from | 22 as | 20 into
    | 18 about | 14 like | 12 after | 11 between | 10 through | 9 over | 7 against | 7 under
    | 6 without | 6 within | 5 during | 4 towards | 3 across | 3 among | 2 behind | 1 beyond ;
PNP = 21 it | 18 I | 14 you | 13 he | 8 they | 8 she | 7 we | 3 them/they | 3 him/he | 3 me/i ;
DPS = 30 his/he | 19 their/they | 15 her/she | 12 its/it | 10 my/i | 9 your/you | 6 our/we ;
DT0 = 22 this | 18 that | 12 all | 8 some | 6 these | 6 any | 5 more | 4 many | 4 those | 3 such
    | 3 each | 2 much | 2 another | 2 both | 1 several ;
DTQ = 6 which | 4 what ;
PNQ = 15 who | 1 whom ;
PNI = 4 one | 3 something | 2 nothing | 2 anything | 1 someone | 1 everyone ;
PNX = 3 himself | 2 itself | 2 themselves | 1 herself | 1 myself ;
VM0 = 25 would | 24 will | 23 can | 16 could | 11 should | 11 may | 7 must | 6 might | 6 'll/will ;
XX0 = 6 not | 4 n't/not ;
AVP = 30 up | 24 out | 12 back | 11 down | 8 on | 7 off | 4 over ;
AVQ = 5 how | 3 when | 3 where | 3 why ;
AJC = 3 better/good | 2 further/far | 2 higher/high | 2 greater/great | 1 older/old ;
AJS = 4 best/good | 1 largest/large | 1 latest/late ;
ORD = 12 first | 7 last | 4 next | 4 second | 2 third ;
NN0 = 12 people | 3 data | 3 police | 2 staff | 1 series | 1 fish | 1 species ;
ITJ = 8 yeah | 7 oh | 6 no | 6 yes | 4 mm | 1 ah | 1 hello ;
UNC = 3 er | 2 erm ;
ZZ0 = 1 A | 1 B | 1 J | 1 X ;
";
