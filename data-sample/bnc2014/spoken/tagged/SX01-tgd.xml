<text id="SX01">
<u n="1" who="S9001" trans="nonoverlap" whoConfidence="high">
<w pos="VDD" lemma="do" class="VERB" usas="Z5">did</w>
<w pos="PPY" lemma="you" class="PRON" usas="Z8">you</w>
<w pos="VVI" lemma="book" class="VERB" usas="Q1:2">book</w>
<w pos="AT" lemma="the" class="ART" usas="Z5">the</w>
<w pos="NN1" lemma="ferry" class="SUBST" usas="M4">ferry</w>
<w pos="YQUE" lemma="PUNC" class="STOP" usas="">?</w>
</u>
<u n="2" who="S9002" trans="nonoverlap" whoConfidence="high">
<w pos="PPIS1" lemma="i" class="PRON" usas="Z8">I</w>
<w pos="VVD" lemma="try" class="VERB" usas="X8">tried</w>
<pause dur="short"/>
<w pos="CCB" lemma="but" class="CONJ" usas="Z5">but</w>
<w pos="AT" lemma="the" class="ART" usas="Z5">the</w>
<w pos="NN1" lemma="website" class="SUBST" usas="Y2">website</w>
<w pos="VVZ" lemma="say" class="VERB" usas="Q2:1">says</w>
<w pos="EX" lemma="there" class="PRON" usas="Z5">there</w>
<w pos="VBZ" lemma="be" class="VERB" usas="A3">'s</w>
<w pos="AT1" lemma="a" class="ART" usas="Z5">a</w>
<w pos="NN1" lemma="storm" class="SUBST" usas="W4">storm</w>
<w pos="VVG" lemma="come" class="VERB" usas="M1">coming</w>
<w pos="II" lemma="on" class="PREP" usas="Z5">on</w>
<w pos="NPD1" lemma="friday" class="SUBST" usas="T1:3">Friday</w>
</u>
<u n="3" who="S9001" trans="nonoverlap" whoConfidence="high">
<w pos="UH" lemma="oh" class="INTERJ" usas="Z4">oh</w>
<w pos="JJ" lemma="lovely" class="ADJ" usas="O4:2">lovely</w>
<vocal desc="laugh"/>
<w pos="CC" lemma="and" class="CONJ" usas="Z5">and</w>
<w pos="PPIS2" lemma="we" class="PRON" usas="Z8">we</w>
<w pos="VBR" lemma="be" class="VERB" usas="A3">'re</w>
<w pos="II" lemma="in" class="PREP" usas="Z5">in</w>
<w pos="AT1" lemma="a" class="ART" usas="Z5">a</w>
<w pos="NN1" lemma="tent" class="SUBST" usas="H1">tent</w>
</u>
<u n="4" who="S9002" trans="overlap" whoConfidence="high">
<w pos="RR" lemma="well" class="ADV" usas="A5:1">well</w>
<w pos="PPIS1" lemma="i" class="PRON" usas="Z8">I</w>
<w pos="VD0" lemma="do" class="VERB" usas="Z5">do</w>
<w pos="XX" lemma="not" class="ADV" usas="Z6">n't</w>
<w pos="VVI" lemma="mind" class="VERB" usas="E6">mind</w>
<w pos="AT1" lemma="a" class="ART" usas="Z5">a</w>
<w pos="NN1" lemma="bit" class="SUBST" usas="N5">bit</w>
<w pos="IO" lemma="of" class="PREP" usas="Z5">of</w>
<w pos="NN1" lemma="rain" class="SUBST" usas="W4">rain</w>
</u>
<u n="5" who="S9001" trans="nonoverlap" whoConfidence="high">
<w pos="PPY" lemma="you" class="PRON" usas="Z8">you</w>
<w pos="VVD" lemma="mind" class="VERB" usas="E6">minded</w>
<w pos="MD" lemma="last" class="ADJ" usas="T1:1:1">last</w>
<w pos="NNT1" lemma="year" class="SUBST" usas="T1:3">year</w>
<pause dur="long"/>
<w pos="PPY" lemma="you" class="PRON" usas="Z8">you</w>
<w pos="VVD" lemma="sleep" class="VERB" usas="B1">slept</w>
<w pos="II" lemma="in" class="PREP" usas="Z5">in</w>
<w pos="AT" lemma="the" class="ART" usas="Z5">the</w>
<w pos="NN1" lemma="car" class="SUBST" usas="M3">car</w>
</u>
<u n="6" who="S9002" trans="nonoverlap" whoConfidence="high">
<w pos="DD1" lemma="that" class="ADJ" usas="Z8">that</w>
<w pos="VBDZ" lemma="be" class="VERB" usas="A3">was</w>
<trunc>
<w pos="FU" lemma="be-" class="UNC" usas="Z99">be-</w>
</trunc>
<w pos="CS" lemma="because" class="CONJ" usas="Z5">because</w>
<w pos="AT" lemma="the" class="ART" usas="Z5">the</w>
<w pos="NN1" lemma="tent" class="SUBST" usas="H1">tent</w>
<w pos="VBDZ" lemma="be" class="VERB" usas="A3">was</w>
<w pos="II" lemma="in" class="PREP" usas="Z5">in</w>
<w pos="AT" lemma="the" class="ART" usas="Z5">the</w>
<w pos="NN1" lemma="sea" class="SUBST" usas="W3">sea</w>
</u>
<u n="7" who="S9001" trans="nonoverlap" whoConfidence="high">
<w pos="UH" lemma="erm" class="INTERJ" usas="Z4">erm</w>
<w pos="VD0" lemma="do" class="VERB" usas="Z5">do</w>
<w pos="PPY" lemma="you" class="PRON" usas="Z8">you</w>
<w pos="VVI" lemma="want" class="VERB" usas="X7">want</w>
<w pos="AT1" lemma="a" class="ART" usas="Z5">a</w>
<w pos="NN1" lemma="cup" class="SUBST" usas="O2">cup</w>
<w pos="IO" lemma="of" class="PREP" usas="Z5">of</w>
<w pos="NN1" lemma="tea" class="SUBST" usas="F2">tea</w>
<w pos="YQUE" lemma="PUNC" class="STOP" usas="">?</w>
</u>
<u n="8" who="S9002" trans="nonoverlap" whoConfidence="high">
<w pos="UH" lemma="yeah" class="INTERJ" usas="Z4">yeah</w>
<w pos="VV0" lemma="go" class="VERB" usas="M1">go</w>
<w pos="RP" lemma="on" class="ADV" usas="Z5">on</w>
<event desc="sound of kettle"/>
<w pos="VBZ" lemma="be" class="VERB" usas="A3">is</w>
<w pos="EX" lemma="there" class="PRON" usas="Z5">there</w>
<w pos="DD" lemma="any" class="ADJ" usas="N5:1">any</w>
<w pos="NN1" lemma="milk" class="SUBST" usas="F2">milk</w>
<w pos="YQUE" lemma="PUNC" class="STOP" usas="">?</w>
</u>
<u n="9" who="S9001" trans="nonoverlap" whoConfidence="high">
<w pos="PPIS1" lemma="i" class="PRON" usas="Z8">I</w>
<w pos="VD0" lemma="do" class="VERB" usas="Z5">do</w>
<w pos="XX" lemma="not" class="ADV" usas="Z6">n't</w>
<w pos="VVI" lemma="know" class="VERB" usas="X2:2">know</w>
<unclear>
<w pos="AT" lemma="the" class="ART" usas="Z5">the</w>
<w pos="NN1" lemma="fridge" class="SUBST" usas="O3">fridge</w>
</unclear>
<w pos="NN1" lemma="light" class="SUBST" usas="W2">light</w>
<w pos="VHZ" lemma="have" class="VERB" usas="Z5">'s</w>
<w pos="VVN" lemma="go" class="VERB" usas="M1">gone</w>
</u>
<u n="10" who="S9002" trans="nonoverlap" whoConfidence="high">
<w pos="RR" lemma="so" class="ADV" usas="Z5">so</w>
<w pos="VM" lemma="shall" class="VERB" usas="T1:1:3">shall</w>
<w pos="PPIS1" lemma="i" class="PRON" usas="Z8">I</w>
<w pos="VVI" lemma="ring" class="VERB" usas="Q1:3">ring</w>
<w pos="AT" lemma="the" class="ART" usas="Z5">the</w>
<w pos="NN1" lemma="lighthouse" class="SUBST" usas="H1">lighthouse</w>
<w pos="YQUE" lemma="PUNC" class="STOP" usas="">?</w>
<w pos="PPHS2" lemma="they" class="PRON" usas="Z8">they</w>
<w pos="VD0" lemma="do" class="VERB" usas="A1:1:1">do</w>
<w pos="NN2" lemma="room" class="SUBST" usas="H2">rooms</w>
<w pos="RT" lemma="now" class="ADV" usas="T1:1:2">now</w>
</u>
<u n="11" who="S9001" trans="overlap" whoConfidence="high">
<w pos="RGQ" lemma="how" class="ADV" usas="Z5">how</w>
<w pos="DA2" lemma="many" class="ADJ" usas="N5">many</w>
<w pos="NN2" lemma="stair" class="SUBST" usas="H2">stairs</w>
<w pos="YQUE" lemma="PUNC" class="STOP" usas="">?</w>
</u>
<u n="12" who="S9002" trans="nonoverlap" whoConfidence="high">
<w pos="MC" lemma="ninety" class="ADJ" usas="N1">ninety</w>
<pause dur="short"/>
<w pos="CCB" lemma="but" class="CONJ" usas="Z5">but</w>
<w pos="PPH1" lemma="it" class="PRON" usas="Z8">it</w>
<w pos="VBZ" lemma="be" class="VERB" usas="A3">'s</w>
<w pos="JJ" lemma="dry" class="ADJ" usas="O1:2">dry</w>
</u>
<u n="13" who="S9001" trans="nonoverlap" whoConfidence="high">
<w pos="JJ" lemma="lovely" class="ADJ" usas="O4:2">lovely</w>
<w pos="VV0" lemma="book" class="VERB" usas="Q1:2">book</w>
<w pos="MC" lemma="two" class="ADJ" usas="N1">two</w>
<w pos="NNT2" lemma="night" class="SUBST" usas="T1:3">nights</w>
</u>
</text>
