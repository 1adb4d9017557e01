<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:id="glossary" type="lex-0" xml:lang="en">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>A Pocket Glossary of the Harbour</title></titleStmt>
      <publicationStmt>
        <publisher>The bncx project</publisher>
        <availability><licence>Original text by a language model, with invented metadata. MIT licence.</licence></availability>
      </publicationStmt>
      <sourceDesc><listBibl type="dictionaries"><bibl><title>A Pocket Glossary of the Harbour</title> <date when="2019">2019</date></bibl></listBibl></sourceDesc>
    </fileDesc>
    <profileDesc>
      <creation><date when="2019">2019</date></creation>
      <langUsage><language ident="en" role="objectLanguage">English</language></langUsage>
    </profileDesc>
  </teiHeader>
  <text>
    <body>
      <head>Words Heard on the Quay</head>
      <div type="section" n="1">
        <head>Marks and Signals</head>
        <entry xml:id="buoy" xml:lang="en" type="mainEntry">
          <form type="lemma"><orth>buoy</orth></form>
          <gramGrp><gram type="pos">noun</gram></gramGrp>
          <sense xml:id="buoy.1"><def>A painted float, chained to the bottom, that tells boats where to go and gives gulls somewhere to sit.</def></sense>
        </entry>
        <entry xml:id="light" xml:lang="en" type="mainEntry">
          <form type="lemma"><orth>light</orth></form>
          <gramGrp><gram type="pos">noun</gram></gramGrp>
          <sense xml:id="light.1" n="1">
            <def>A lamp on the shore that sailors know by its colour and rhythm.</def>
            <cit type="example"><quote>We saw the light an hour before we smelled the town.</quote></cit>
          </sense>
          <sense xml:id="light.2" n="2">
            <def>The tower in which such a lamp is kept.</def>
            <figure><head>A tower cut open to show the stairs</head></figure>
          </sense>
          <entry xml:id="leading-light" xml:lang="en" type="relatedEntry">
            <form type="lemma"><orth>leading light</orth></form>
            <sense xml:id="leading-light.1"><def>Either of two lamps that line up when a boat is safely in the channel.</def></sense>
          </entry>
        </entry>
      </div>
      <div type="section" n="2">
        <head place="margin">Weather</head>
        <entry xml:id="storm" xml:lang="en" type="mainEntry">
          <form type="lemma"><orth>storm</orth></form>
          <gramGrp><gram type="pos">noun</gram></gramGrp>
          <sense xml:id="storm.1"><def>Any wind strong enough to keep the ferry in and the café full.</def></sense>
        </entry>
      </div>
    </body>
  </text>
</TEI>
