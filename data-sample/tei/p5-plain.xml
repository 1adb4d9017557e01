<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:id="ferry" xml:lang="en">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>The Ferry Book</title></titleStmt>
      <publicationStmt><p>Original text by a language model for bncx, with invented metadata. MIT licence.</p></publicationStmt>
      <sourceDesc><bibl><title>The Ferry Book</title> <date when="1924">1924</date></bibl></sourceDesc>
    </fileDesc>
    <profileDesc>
      <creation><date when="1924">1924</date></creation>
      <langUsage>
        <language ident="en">English</language>
        <language ident="ko">Korean</language>
        <language ident="ja">Japanese</language>
      </langUsage>
    </profileDesc>
  </teiHeader>
  <text>
    <front>
      <div type="preface">
        <head>To the Reader</head>
        <p><hi rend="dropcap">T</hi>hese pages were left on the ferry by pas<lb break="no"/>sengers
          who had nothing else to do.</p>
      </div>
    </front>
    <body>
      <div type="part" n="1">
        <head>The Crossing</head>
        <div type="poem" n="1">
          <head>Slack Water</head>
          <lg type="quatrain">
            <head>Outward</head>
            <l>The rope lies coiled, the gulls complain,</l>
            <l>The mate has lost his hat again;</l>
            <l>We leave the quay at half past three</l>
            <l>With seven sheep and lukewarm tea.</l>
          </lg>
        </div>
        <div type="scene" n="2">
          <head>A Dispute on Deck</head>
          <stage>Fog. Enter a Passenger, carrying a clock.</stage>
          <sp><speaker>Passenger</speaker><p>Is that the island?</p></sp>
          <sp><speaker>Mate</speaker><p>That is the funnel, madam.</p></sp>
          <sp><speaker>Passenger</speaker><p>Then I don't want to land on it.</p></sp>
          <trailer>Here the fog closes the scene.</trailer>
        </div>
      </div>
      <div type="part" n="2">
        <head>Lost Property</head>
        <p>Under a bench the <choice><abbr>Capt.</abbr><expan>Captain</expan></choice> found a
          <choice><sic>peice</sic><corr>piece</corr></choice> of blue paper.</p>
        <floatingText type="letter">
          <body>
            <head>A Letter Never Posted</head>
            <p>Dear Aunt, the storm is over and I shall come home
              <choice><orig>to-morrow</orig><reg>tomorrow</reg></choice>. Leave a light in the window.</p>
          </body>
        </floatingText>
        <p>He dried it carefully and pinned it beside the timetable.</p>
      </div>
    </body>
    <back>
      <div type="appendix">
        <head>From the Visitors' Book</head>
        <div xml:lang="ko">
          <head>섬으로 가는 배</head>
          <p>안개 때문에 배가 늦게 떠났다. 우리는 갑판에서 따뜻한 차를 마시며 등대를 찾았다.</p>
        </div>
        <div xml:lang="ja">
          <head>島の灯台</head>
          <p>霧の中で羊と一緒に船を待ちました。灯台が見えたとき、お茶はもう冷めていました。</p>
        </div>
      </div>
    </back>
  </text>
</TEI>
