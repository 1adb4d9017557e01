<text id="SX01">
	<header>
		<rec_length>0:00:55</rec_length>
		<rec_date>2015-06-09</rec_date>
		<rec_year>2015</rec_year>
		<rec_period>2015_Q2</rec_period>
		<n_speakers>2</n_speakers>
		<list_speakers>S9001 S9002</list_speakers>
		<rec_loc>A kitchen, Pellmouth</rec_loc>
		<relationships>Close family, partners, very close friends</relationships>
		<topics>Ferry tickets, camping, the weather</topics>
		<activity>A couple plan a weekend away</activity>
		<conv_type>Discussing, inquiring</conv_type>
		<conventions>Revised</conventions>
		<in_sample>n</in_sample>
		<transcriber>T00</transcriber>
		<speakerInfo>
			<speaker id="S9001">
				<exactage>29</exactage>
				<age1994>25_34</age1994>
				<agerange>19_29</agerange>
				<gender>F</gender>
				<nat>British</nat>
				<birthplace>Pellmouth</birthplace>
				<birthcountry>England</birthcountry>
				<l1>English</l1>
				<lingorig>England</lingorig>
				<dialect_rep>Southern</dialect_rep>
				<hab_city>Pellmouth</hab_city>
				<hab_country>England</hab_country>
				<hab_dur>29</hab_dur>
				<dialect_l1>uk</dialect_l1>
				<dialect_l2>england</dialect_l2>
				<dialect_l3>south</dialect_l3>
				<dialect_l4>unspecified</dialect_l4>
				<edqual>4_graduate</edqual>
				<occupation>Nurse</occupation>
				<socgrade>B</socgrade>
				<nssec>2</nssec>
				<l2></l2>
				<fls></fls>
				<in_core>n</in_core>
			</speaker>
			<speaker id="S9002">
				<exactage>37</exactage>
				<age1994>35_44</age1994>
				<agerange>30_39</agerange>
				<gender>M</gender>
				<nat>British</nat>
				<birthplace>Upper Wendle</birthplace>
				<birthcountry>England</birthcountry>
				<l1>English</l1>
				<lingorig>England</lingorig>
				<dialect_rep>Northern</dialect_rep>
				<hab_city>Pellmouth</hab_city>
				<hab_country>England</hab_country>
				<hab_dur>6</hab_dur>
				<dialect_l1>uk</dialect_l1>
				<dialect_l2>england</dialect_l2>
				<dialect_l3>north</dialect_l3>
				<dialect_l4>unspecified</dialect_l4>
				<edqual>3_sixthform</edqual>
				<occupation>Bus driver</occupation>
				<socgrade>D</socgrade>
				<nssec>7</nssec>
				<l2></l2>
				<fls></fls>
				<in_core>n</in_core>
			</speaker>
		</speakerInfo>
	</header>
	<body>

<u n="1" who="S9001">did you book the ferry?</u>
<u n="2" who="S9002">I tried <pause dur="short"/> but the website says there's a storm coming on Friday</u>
<u n="3" who="S9001">oh lovely <vocal desc="laugh"/> and we're in a tent</u>
<u n="4" who="S9002" trans="overlap">well I don't mind a bit of rain</u>
<u n="5" who="S9001">you minded last year <pause dur="long"/> you slept in the car</u>
<u n="6" who="S9002">that was <trunc>be-</trunc> because the tent was in the sea</u>
<u n="7" who="S9001">erm do you want a cup of tea?</u>
<u n="8" who="S9002">yeah go on <event desc="sound of kettle"/> is there any milk?</u>
<u n="9" who="S9001">I don't know <unclear>the fridge</unclear> light's gone</u>
<u n="10" who="S9002">so shall I ring the lighthouse? they do rooms now</u>
<u n="11" who="S9001" trans="overlap">how many stairs?</u>
<u n="12" who="S9002">ninety <pause dur="short"/> but it's dry</u>
<u n="13" who="S9001">lovely book two nights</u>
	
	</body>
</text>
