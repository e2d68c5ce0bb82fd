# What a rule or parameter may cite besides the files in statements/. A source is written name#paragraph.
workbooks: the distributors' Schedule of charges and other tables
mdd: Elexon's Market Domain Data
dcusa-32: DCUSA Schedule 32
duos: this product's convention
registration-extracts: the columns of registration extracts, as other programs read them
dcp-440: Ofgem's decision on DCUSA change proposal DCP 440
chellow: Chellow's transcription of South West's charges
dcusa-residual: DCUSA's "Residual Charging" page
dcp-358: DCUSA's joint consultation on DCP 358 and DCP 360
db-group: DB Group, "What is the targeted charging review?" (a secondary source)
cornwall-insight: Cornwall Insight, "Targeted Charging Review residual network charges – some remainders" (a secondary source)
