<?xml version="1.0" encoding="UTF-8"?>
<teiCorpus xmlns="http://www.tei-c.org/ns/1.0" xml:id="trades" xml:lang="en">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>Two Island Trades</title></titleStmt>
      <publicationStmt><p>Original text by a language model for bncx, with model-labelled tags and invented metadata. MIT licence.</p></publicationStmt>
      <sourceDesc><bibl><title>Two Island Trades</title> <date when="2006">2006</date></bibl></sourceDesc>
    </fileDesc>
    <profileDesc>
      <creation><date when="2006">2006</date></creation>
      <langUsage><language ident="en">English</language></langUsage>
    </profileDesc>
  </teiHeader>
  <TEI xml:id="baker">
    <teiHeader>
      <fileDesc>
        <titleStmt><title>The Baker</title></titleStmt>
        <publicationStmt><p>Original text by a language model for bncx, with model-labelled tags and invented metadata. MIT licence.</p></publicationStmt>
        <sourceDesc><bibl><title>The Baker</title> <date when="2004">2004</date></bibl></sourceDesc>
      </fileDesc>
      <profileDesc>
        <creation><date when="2004">2004</date></creation>
        <langUsage><language ident="en">English</language></langUsage>
      </profileDesc>
    </teiHeader>
    <text>
      <body>
        <div type="story" n="1">
          <head>
            <s xml:id="baker.1">
              <w xml:id="baker.1.1" lemma="before" pos="ADP">Before</w>
              <w xml:id="baker.1.2" lemma="dawn" pos="NOUN" msd="Number=Sing">Dawn</w>
            </s>
          </head>
          <p>
            <s xml:id="baker.2">
              <w xml:id="baker.2.1" lemma="the" pos="DET" msd="Definite=Def|PronType=Art">The</w>
              <w xml:id="baker.2.2" lemma="baker" pos="NOUN" msd="Number=Sing">baker</w>
              <w xml:id="baker.2.3" lemma="light" pos="VERB" msd="Tense=Pres|VerbForm=Fin">lights</w>
              <w xml:id="baker.2.4" lemma="she" pos="PRON" msd="Poss=Yes|PronType=Prs">her</w>
              <w xml:id="baker.2.5" lemma="oven" pos="NOUN" msd="Number=Sing">oven</w>
              <w xml:id="baker.2.6" lemma="at" pos="ADP">at</w>
              <w xml:id="baker.2.7" lemma="four" pos="NUM" msd="NumType=Card">four</w>
              <pc xml:id="baker.2.8" lemma="." pos="PUNCT" join="left">.</pc>
            </s>
            <s xml:id="baker.3">
              <w xml:id="baker.3.1" lemma="she" pos="PRON" msd="PronType=Prs">She</w>
              <w xml:id="baker.3.2" lemma="drink" pos="VERB" msd="Tense=Pres|VerbForm=Fin">drinks</w>
              <w xml:id="baker.3.3" lemma="a" pos="DET" msd="Definite=Ind|PronType=Art">a</w>
              <w xml:id="baker.3.4" lemma="cup" pos="NOUN" msd="Number=Sing">cup</w>
              <w xml:id="baker.3.5" lemma="of" pos="ADP">of</w>
              <w xml:id="baker.3.6" lemma="tea" pos="NOUN" msd="Number=Sing">tea</w>
              <w xml:id="baker.3.7" lemma="in" pos="ADP">in</w>
              <w xml:id="baker.3.8" lemma="the" pos="DET" msd="Definite=Def|PronType=Art">the</w>
              <w xml:id="baker.3.9" lemma="darkness" pos="NOUN" msd="Number=Sing">darkness</w>
              <w xml:id="baker.3.10" lemma="and" pos="CCONJ">and</w>
              <w xml:id="baker.3.11" lemma="listen" pos="VERB" msd="Tense=Pres|VerbForm=Fin">listens</w>
              <w xml:id="baker.3.12" lemma="for" pos="ADP">for</w>
              <w xml:id="baker.3.13" lemma="the" pos="DET" msd="Definite=Def|PronType=Art">the</w>
              <w xml:id="baker.3.14" lemma="boat" pos="NOUN" msd="Number=Plur">boats</w>
              <pc xml:id="baker.3.15" lemma="." pos="PUNCT" join="left">.</pc>
            </s>
            <s xml:id="baker.4">
              <w xml:id="baker.4.1" lemma="the" pos="DET" msd="Definite=Def|PronType=Art">The</w>
              <w xml:id="baker.4.2" lemma="fisherman" pos="NOUN" msd="Number=Plur">fishermen</w>
              <w xml:id="baker.4.3" lemma="want" pos="VERB" msd="Tense=Pres|VerbForm=Fin">want</w>
              <w xml:id="baker.4.4" lemma="heavy" pos="ADJ" msd="Degree=Pos">heavy</w>
              <w xml:id="baker.4.5" lemma="loaf" pos="NOUN" msd="Number=Plur">loaves</w>
              <pc xml:id="baker.4.6" lemma="," pos="PUNCT" join="left">,</pc>
              <w xml:id="baker.4.7" lemma="but" pos="CCONJ">but</w>
              <w xml:id="baker.4.8" lemma="the" pos="DET" msd="Definite=Def|PronType=Art">the</w>
              <w xml:id="baker.4.9" lemma="visitor" pos="NOUN" msd="Number=Plur">visitors</w>
              <w xml:id="baker.4.10" lemma="prefer" pos="VERB" msd="Tense=Pres|VerbForm=Fin">prefer</w>
              <w xml:id="baker.4.11" lemma="light" pos="ADJ" msd="Degree=Pos">light</w>
              <w xml:id="baker.4.12" lemma="roll" pos="NOUN" msd="Number=Plur">rolls</w>
              <pc xml:id="baker.4.13" lemma="." pos="PUNCT" join="left">.</pc>
            </s>
            <s xml:id="baker.5">
              <w xml:id="baker.5.1" lemma="she" pos="PRON" msd="PronType=Prs">She</w>
              <w xml:id="baker.5.2" lemma="do" pos="AUX" msd="Tense=Pres|VerbForm=Fin" join="right">does</w>
              <w xml:id="baker.5.3" lemma="not" pos="PART" msd="Polarity=Neg">n't</w>
              <w xml:id="baker.5.4" lemma="argue" pos="VERB" msd="VerbForm=Inf">argue</w>
              <w xml:id="baker.5.5" lemma="with" pos="ADP">with</w>
              <w xml:id="baker.5.6" lemma="anybody" pos="PRON">anybody</w>
              <w xml:id="baker.5.7" lemma="before" pos="ADP">before</w>
              <w xml:id="baker.5.8" lemma="sunrise" pos="NOUN" msd="Number=Sing">sunrise</w>
              <pc xml:id="baker.5.9" lemma="." pos="PUNCT" join="left">.</pc>
            </s>
            <s xml:id="baker.6">
              <w xml:id="baker.6.1" lemma="the" pos="DET" msd="Definite=Def|PronType=Art">The</w>
              <w xml:id="baker.6.2" lemma="first" pos="ADJ" msd="Degree=Pos">first</w>
              <w xml:id="baker.6.3" lemma="customer" pos="NOUN" msd="Number=Sing">customer</w>
              <w xml:id="baker.6.4" lemma="be" pos="AUX" msd="Tense=Pres|VerbForm=Fin">is</w>
              <w xml:id="baker.6.5" lemma="usually" pos="ADV">usually</w>
              <w xml:id="baker.6.6" lemma="a" pos="DET" msd="Definite=Ind|PronType=Art">a</w>
              <w xml:id="baker.6.7" lemma="wet" pos="ADJ" msd="Degree=Pos">wet</w>
              <w xml:id="baker.6.8" lemma="dog" pos="NOUN" msd="Number=Sing">dog</w>
              <pc xml:id="baker.6.9" lemma="." pos="PUNCT" join="left">.</pc>
            </s>
          </p>
        </div>
      </body>
    </text>
  </TEI>
  <TEI xml:id="postman">
    <teiHeader>
      <fileDesc>
        <titleStmt><title>The Postman</title></titleStmt>
        <publicationStmt><p>Original text by a language model for bncx, with model-labelled tags and invented metadata. MIT licence.</p></publicationStmt>
        <sourceDesc><bibl><title>The Postman</title> <date when="2006">2006</date></bibl></sourceDesc>
      </fileDesc>
      <profileDesc>
        <creation><date when="2006">2006</date></creation>
        <langUsage><language ident="en">English</language></langUsage>
      </profileDesc>
    </teiHeader>
    <text>
      <body>
        <div type="story" n="1">
          <head>
            <s xml:id="postman.1">
              <w xml:id="postman.1.1" lemma="the" pos="DET" msd="Definite=Def|PronType=Art">The</w>
              <w xml:id="postman.1.2" lemma="last" pos="ADJ" msd="Degree=Pos">Last</w>
              <w xml:id="postman.1.3" lemma="letter" pos="NOUN" msd="Number=Sing">Letter</w>
            </s>
          </head>
          <p>
            <s xml:id="postman.2">
              <w xml:id="postman.2.1" lemma="the" pos="DET" msd="Definite=Def|PronType=Art">The</w>
              <w xml:id="postman.2.2" lemma="storm" pos="NOUN" msd="Number=Sing">storm</w>
              <w xml:id="postman.2.3" lemma="wash" pos="VERB" msd="Tense=Past|VerbForm=Fin">washed</w>
              <w xml:id="postman.2.4" lemma="the" pos="DET" msd="Definite=Def|PronType=Art">the</w>
              <w xml:id="postman.2.5" lemma="address" pos="NOUN" msd="Number=Sing">address</w>
              <w xml:id="postman.2.6" lemma="off" pos="ADP">off</w>
              <w xml:id="postman.2.7" lemma="one" pos="NUM" msd="NumType=Card">one</w>
              <w xml:id="postman.2.8" lemma="envelope" pos="NOUN" msd="Number=Sing">envelope</w>
              <pc xml:id="postman.2.9" lemma="." pos="PUNCT" join="left">.</pc>
            </s>
            <s xml:id="postman.3">
              <w xml:id="postman.3.1" lemma="the" pos="DET" msd="Definite=Def|PronType=Art">The</w>
              <w xml:id="postman.3.2" lemma="postman" pos="NOUN" msd="Number=Sing">postman</w>
              <w xml:id="postman.3.3" lemma="hold" pos="VERB" msd="Tense=Past|VerbForm=Fin">held</w>
              <w xml:id="postman.3.4" lemma="it" pos="PRON" msd="PronType=Prs">it</w>
              <w xml:id="postman.3.5" lemma="to" pos="ADP">to</w>
              <w xml:id="postman.3.6" lemma="the" pos="DET" msd="Definite=Def|PronType=Art">the</w>
              <w xml:id="postman.3.7" lemma="light" pos="NOUN" msd="Number=Sing">light</w>
              <w xml:id="postman.3.8" lemma="and" pos="CCONJ">and</w>
              <w xml:id="postman.3.9" lemma="see" pos="VERB" msd="Tense=Past|VerbForm=Fin">saw</w>
              <w xml:id="postman.3.10" lemma="a" pos="DET" msd="Definite=Ind|PronType=Art">a</w>
              <w xml:id="postman.3.11" lemma="drawing" pos="NOUN" msd="Number=Sing">drawing</w>
              <w xml:id="postman.3.12" lemma="of" pos="ADP">of</w>
              <w xml:id="postman.3.13" lemma="a" pos="DET" msd="Definite=Ind|PronType=Art">a</w>
              <w xml:id="postman.3.14" lemma="goat" pos="NOUN" msd="Number=Sing">goat</w>
              <pc xml:id="postman.3.15" lemma="." pos="PUNCT" join="left">.</pc>
            </s>
            <s xml:id="postman.4">
              <w xml:id="postman.4.1" lemma="he" pos="PRON" msd="PronType=Prs">He</w>
              <w xml:id="postman.4.2" lemma="knock" pos="VERB" msd="Tense=Past|VerbForm=Fin">knocked</w>
              <w xml:id="postman.4.3" lemma="on" pos="ADP">on</w>
              <w xml:id="postman.4.4" lemma="eleven" pos="NUM" msd="NumType=Card">eleven</w>
              <w xml:id="postman.4.5" lemma="door" pos="NOUN" msd="Number=Plur">doors</w>
              <pc xml:id="postman.4.6" lemma="," pos="PUNCT" join="left">,</pc>
              <w xml:id="postman.4.7" lemma="and" pos="CCONJ">and</w>
              <w xml:id="postman.4.8" lemma="every" pos="DET">every</w>
              <w xml:id="postman.4.9" lemma="family" pos="NOUN" msd="Number=Sing">family</w>
              <w xml:id="postman.4.10" lemma="give" pos="VERB" msd="Tense=Past|VerbForm=Fin">gave</w>
              <w xml:id="postman.4.11" lemma="he" pos="PRON" msd="PronType=Prs">him</w>
              <w xml:id="postman.4.12" lemma="tea" pos="NOUN" msd="Number=Sing">tea</w>
              <pc xml:id="postman.4.13" lemma="." pos="PUNCT" join="left">.</pc>
            </s>
            <s xml:id="postman.5">
              <w xml:id="postman.5.1" lemma="at" pos="ADP">At</w>
              <w xml:id="postman.5.2" lemma="night" pos="NOUN" msd="Number=Sing">night</w>
              <w xml:id="postman.5.3" lemma="he" pos="PRON" msd="PronType=Prs">he</w>
              <w xml:id="postman.5.4" lemma="carry" pos="VERB" msd="Tense=Past|VerbForm=Fin">carried</w>
              <w xml:id="postman.5.5" lemma="the" pos="DET" msd="Definite=Def|PronType=Art">the</w>
              <w xml:id="postman.5.6" lemma="letter" pos="NOUN" msd="Number=Sing">letter</w>
              <w xml:id="postman.5.7" lemma="home" pos="ADV">home</w>
              <pc xml:id="postman.5.8" lemma="." pos="PUNCT" join="left">.</pc>
            </s>
            <s xml:id="postman.6">
              <w xml:id="postman.6.1" lemma="he" pos="PRON" msd="Poss=Yes|PronType=Prs">His</w>
              <w xml:id="postman.6.2" lemma="daughter" pos="NOUN" msd="Number=Sing">daughter</w>
              <w xml:id="postman.6.3" lemma="say" pos="VERB" msd="Tense=Past|VerbForm=Fin">said</w>
              <w xml:id="postman.6.4" lemma="that" pos="SCONJ">that</w>
              <w xml:id="postman.6.5" lemma="she" pos="PRON" msd="PronType=Prs">she</w>
              <w xml:id="postman.6.6" lemma="want" pos="VERB" msd="Tense=Past|VerbForm=Fin">wanted</w>
              <w xml:id="postman.6.7" lemma="to" pos="PART">to</w>
              <w xml:id="postman.6.8" lemma="post" pos="VERB" msd="VerbForm=Inf">post</w>
              <w xml:id="postman.6.9" lemma="it" pos="PRON" msd="PronType=Prs">it</w>
              <w xml:id="postman.6.10" lemma="again" pos="ADV">again</w>
              <pc xml:id="postman.6.11" lemma="." pos="PUNCT" join="left">.</pc>
            </s>
          </p>
        </div>
      </body>
    </text>
  </TEI>
</teiCorpus>
