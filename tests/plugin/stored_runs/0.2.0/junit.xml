<?xml version="1.0" encoding="utf-8"?><testsuites name="pytest tests"><testsuite name="pytest" errors="1" failures="1" skipped="0" tests="3" time="0.247" timestamp="2026-12-24T22:44:55.147433+00:00" hostname="bench"><testcase classname="test_stored" name="test_passes" time="0.034"><properties><property name="case" value="1.1" /><property name="verdict" value="pass" /></properties></testcase><testcase classname="test_stored" name="test_fails" time="0.013"><properties><property name="case" value="1.2" /><property name="verdict" value="fail" /><property name="step" value="1" /></properties><failure message="1.2 fails at step 1: a wrong message&#10;Air time: 4.67 s&#10;Last messages:&#10;     1.86 s  start-up   MS -&gt; SS  LOCATION UPDATING REQUEST (updating type 0; cksn 7; location area 001-01 LAC 65534; classmark revision 2, early sending no, a5 1 missing no, rf power 3; identity IMSI 001010000000063) [05 08 70 00 f1 10 ff fe 43 08 09 10 10 00 00 00 00 36]&#10;[+7 more lines; full report in element text]">1.2 fails at step 1: a wrong message
Air time: 4.67 s
Last messages:
     1.86 s  start-up   MS -&gt; SS  LOCATION UPDATING REQUEST (updating type 0; cksn 7; location area 001-01 LAC 65534; classmark revision 2, early sending no, a5 1 missing no, rf power 3; identity IMSI 001010000000063) [05 08 70 00 f1 10 ff fe 43 08 09 10 10 00 00 00 00 36]
     2.26 s  start-up   SS -&gt; MS  AUTHENTICATION REQUEST (cksn 6; rand 1497a55e9504e6a5bc01ff6d4c047088) [05 12 06 14 97 a5 5e 95 04 e6 a5 bc 01 ff 6d 4c 04 70 88]
     2.33 s  start-up   MS -&gt; SS  AUTHENTICATION RESPONSE (sres hidden) [05 54 00 00 00 00]
     2.49 s  start-up   SS -&gt; MS  LOCATION UPDATING ACCEPT (location area 001-01 LAC 1; identity TMSI 6f661963) [05 02 00 f1 10 00 01 17 05 f4 6f 66 19 63]
     2.56 s  start-up   MS -&gt; SS  TMSI REALLOCATION COMPLETE [05 9b]
     3.20 s  start-up   SS -&gt; MS  CHANNEL RELEASE (cause normal event) [06 0d 00]
     3.50 s  start-up   MS -&gt; SS  DISC
     3.67 s  start-up   SS -&gt; MS  UA</failure></testcase><testcase classname="test_stored" name="test_inconclusive" time="0.022"><properties><property name="case" value="1.3" /><property name="verdict" value="inconclusive" /><property name="step" value="1" /></properties><error message="failed on setup with &quot;1.3 is inconclusive at step 1: a loose cable&#10;Air time: 4.67 s&#10;Last messages:&#10;     1.86 s  start-up   MS -&gt; SS  LOCATION UPDATING REQUEST (updating type 0; cksn 7; location area 001-01 LAC 65534; classmark revision 2, early sending no, a5 1 missing no, rf power 3; identity IMSI 001010000000063) [05 08 70 00 f1 10 ff fe 43 08 09 10 10 00 00 00 00 36]&#10;[+7 more lines; full report in element text]">1.3 is inconclusive at step 1: a loose cable
Air time: 4.67 s
Last messages:
     1.86 s  start-up   MS -&gt; SS  LOCATION UPDATING REQUEST (updating type 0; cksn 7; location area 001-01 LAC 65534; classmark revision 2, early sending no, a5 1 missing no, rf power 3; identity IMSI 001010000000063) [05 08 70 00 f1 10 ff fe 43 08 09 10 10 00 00 00 00 36]
     2.26 s  start-up   SS -&gt; MS  AUTHENTICATION REQUEST (cksn 1; rand 986331267060474ee87be1dbe7614d16) [05 12 01 98 63 31 26 70 60 47 4e e8 7b e1 db e7 61 4d 16]
     2.33 s  start-up   MS -&gt; SS  AUTHENTICATION RESPONSE (sres hidden) [05 54 00 00 00 00]
     2.49 s  start-up   SS -&gt; MS  LOCATION UPDATING ACCEPT (location area 001-01 LAC 1; identity TMSI 52e89168) [05 02 00 f1 10 00 01 17 05 f4 52 e8 91 68]
     2.56 s  start-up   MS -&gt; SS  TMSI REALLOCATION COMPLETE [05 9b]
     3.20 s  start-up   SS -&gt; MS  CHANNEL RELEASE (cause normal event) [06 0d 00]
     3.50 s  start-up   MS -&gt; SS  DISC
     3.67 s  start-up   SS -&gt; MS  UA</error></testcase></testsuite></testsuites>