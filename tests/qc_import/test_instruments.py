"""Invented data, laid out as instruments and data deliverables lay theirs out. None needs an option."""

import pytest

from tests.qc_import.exports import assumed, controls, days, documents, planned

MASSHUNTER_ICP = """\
Sample,,,,,,,27  Al  [ No Gas ] ,,63  Cu  [ He ] ,,65  Cu  [ He ] ,,115  In ( ISTD )  [ He ] ,
,Rjct,Data File,Acq. Date-Time,Type,Level,Sample Name,Conc. [ ppb ],Conc. RSD,Conc. [ ppb ],Conc. RSD,Conc. [ ppb ],Conc. RSD,Conc. [ ppb ],CPS
,False,001CALB.d,3/16/2026 9:00:00 AM,CalBlk,1,0,0.000,N/A,0.000,N/A,0.000,N/A,100,51000
,False,002CALS.d,3/16/2026 9:05:00 AM,CalStd,2,50 ppb,50.0,1.0,50.0,1.1,50.0,1.2,101,51500
,False,003_QC1.d,3/16/2026 9:10:00 AM,QC1,,Mix A,20.1,0.9,30.2,0.8,30.4,1.0,99,50500
!,True,004_QC1.d,3/16/2026 9:15:00 AM,QC1,,Mix A,27.0,9.9,39.0,8.8,39.1,9.0,70,35000
,False,005SMPL.d,3/16/2026 9:20:00 AM,Sample,,Control room tap,3.3,1.9,<0.000,N/A,<0.000,N/A,98,50100
,False,006_QC1.d,3/16/2026 1:20:00 PM,QC1,,Mix A,19.8,0.7,29.9,0.6,29.7,0.5,99,50400
,False,007_QC2.d,3/16/2026 1:25:00 PM,QC1,,CCB,0.1,7,0.2,6,0.2,5,99,50400
"""  # noqa: E501
MASSHUNTER_QUANT = """\
Sample,,,,,Atrazine Method,Atrazine Results,,,,Qualifier (216.1 -> 104.0) Results,Atrazine-d5 (ISTD) Results,
,Name,Type,Level,Acq. Date-Time,Exp. Conc.,RT,Resp.,Calc. Conc.,Final Conc.,Ratio,RT,Resp.
!,Cal 1,Cal,L1,2026-03-16 09:00,50,7.11,51000,50.2,50.2,31.0,7.09,90100
,AQC,QC,,2026-03-16 09:20,100,7.12,99000,49.1,98.2,30.2,7.10,90400
,AQC,QC,,2026-03-17 09:20,100,7.12,99900,50.6,101.2,30.9,7.10,90900
"""
QTEGRA = """\
SampleList;SampleList;SampleList;Raw.Average;Raw.Average;ExtCal.Average;ExtCal.Average;ExtCal.RSD;ExtCal.RSD
;;;0;0;0;0;0;0
Label;Sample Type;StartTime;60Ni (KED);208Pb (KED);60Ni (KED);208Pb (KED);60Ni (KED);208Pb (KED)
;;;Y (cps);Y (cps);Y (ppb);Y (ppb);Y (%);Y (%)
Blank;BLK;16.03.2026 09:00;12;40;0;0;8,1;7,7
10 ppb;STD;16.03.2026 09:05;9100;88000;10;10;1,1;0,7
AQC 20;UNKNOWN;16.03.2026 09:10;18300;175000;20,1;19,9;1,2;0,9
Works 3;UNKNOWN;16.03.2026 09:15;900;4400;1,0;0,5;2,2;1,9
AQC 20;UNKNOWN;17.03.2026 09:10;18000;178000;19,8;20,2;1,0;0,8
"""
QTEGRA_UNLABELLED = """\
;;23Na (KED);23Na (KED);44Ca (KED);44Ca (KED)
;;ExtCal.Average;ExtCal.RSD;ExtCal.Average;ExtCal.RSD
;;Y (ppm);Y (%);Y (ppm);Y (%)
1;QC mix;5.01;1.1;40.2;0.4
2;Spring;8.2;1.0;92.0;0.5
3;QC mix;4.95;1.3;39.8;0.6
"""
CHROMELEON = """\
Sequence Details
Name:\tanions 14
Created On:\t16/Mar/26 08:00:00
By Component\tFluoride
No.\tInjection Name\tType\tAmount\tAmount\tAmount
\tSelected Peak:\t\tmg/L\tmg/L\tmg/L
\t\t\tCD_1\tCD_1\tCD_1
\t\t\tFluoride\tChloride\tOxalate
1\tStd 1\tCalibration Standard\t0.5\t10.0\t1.0
2\tMid check\tCheck Standard\t1.02\t50.2\tn.a.
3\tWell 7\tUnknown\t0.11\t18.0\tn.a.
4\tMid check\tCheck Standard\t0.99\t49.6\t2.1
Maximum\t\t\t1.02\t50.2\t2.1
No.\tInjection Name\tType\tArea\tArea\tArea
\tSelected Peak:\t\tµS*min\tµS*min\tµS*min
\t\t\tCD_1\tCD_1\tCD_1
\t\t\tFluoride\tChloride\tOxalate
1\tStd 1\tCalibration Standard\t0.21\t2.5\t0.1
2\tMid check\tCheck Standard\t0.43\t12.3\tn.a.
"""
DIONEX = """\
Sample\tSample Name\tTime\tAmount\tAmount
No.\t\t\tmg/l\tmg/l
\t\t\tCloruro\tSulfato
\t\t\tCD_1\tCD_1
1\tSTD. Low\t03.16.26 12:16\t2.08\t2.37
2\tQC\t03.16.26 12:36\t50.2\t25.1
3\tBlank\t03.16.26 12:56\t0.04\tn.a.
4\tQC\t03.17.26 12:36\t49.6\t24.8
"""
SHIMADZU = """\
[Header]
System\tTOC-L with TNM
S/W Version\t1.00
User\t
Date/Time\t3/17/2026 1:37:36 PM

[System]
Instrument Options\tTOC/ASI/IC Unit/TN/

[Data]
Type\tAnal.\tSample Name\tSample ID\tResult(TOC)\tResult(IC)\tResult(NPOC)\tResult(TN)\tUnit\tVial\tDate / Time\t
Standard\tNPOC\tSTD_0-20ppm\tUntitled\t\t\t20.00\t\tmg/L\t1, 2, 3\t3/2/2026 8:00:00 AM\t
Unknown\tNPOC/TN\tCondBlank1\tUntitled\t\t\t0.010\t0.000\tmg/L\t4\t3/2/2026 8:30:00 AM\t
Unknown\tNPOC/TN\tCheck 5ppm\tUntitled\t\t\t5.05\t2.01\tmg/L\t5\t3/2/2026 9:00:00 AM\t
Unknown\tNPOC/TN\tBrook\tUntitled\t\t\t3.10\t0.70\tmg/L\t6\t3/2/2026 9:30:00 AM\t
Unknown\tNPOC/TN\tBrook dup\tUntitled\t\t\t3.20\t0.72\tmg/L\t7\t3/2/2026 9:50:00 AM\t
Unknown\tNPOC/TN\tCheck 5ppm\tUntitled\t\t\t4.91\t1.97\tmg/L\t8\t3/3/2026 9:00:00 AM\t
"""
SHIMADZU_INJECTIONS = """\
Type,Sample Name,Date / Time,Inj. No.,Analysis(Inj.),Area,Mean Area,Conc.,Mean Conc.,Excluded,Unit
Control,AQC,2026-03-02 09:00,1,NPOC,25.0,21.0,6.01,5.05,1,mg/L
Control,AQC,2026-03-02 09:03,2,NPOC,21.1,21.0,5.07,5.05,0,mg/L
Control,AQC,2026-03-02 09:06,3,NPOC,20.9,21.0,5.03,5.05,0,mg/L
Control,AQC,2026-03-03 09:00,1,NPOC,20.3,20.4,4.89,4.91,0,mg/L
Control,AQC,2026-03-03 09:03,2,NPOC,20.5,20.4,4.93,4.91,0,mg/L
"""
SEAL_DISCRETE = """\
Sample ID,Sample Details,Test Name,Result,Units,Absorbance
Standard 1,,Ammonia,  0.000,mg N/L,0.010111
CCV,,Ammonia,  0.502,mg N/L,0.210002
AQC,,Ammonia,  0.391,mg N/L,0.170040
Weir - 1,,Ammonia,  0.034,mg N/L,0.022567
BLANK,,Ammonia,  0.002,mg N/L,0.010545
AQC,,Ammonia,  0.402,mg N/L,0.174111
"""
SEAL_FLOW = """\
ANAL,nutrients.ANL
RUN,260316A.RUN
DATE,16/03/2026
OPER,AB
TYPE,,,,Channel 1,,Channel 2
METH,,,,Nitrite,,Silicate
UNIT,,,,mg/L,,ug/L
Base,,,,-3100,,-2200
Gain,,,,21,,44
Sample ID,Peak Number,Cup Type,Date Time Stamp,Results 1,AD Values,Results 2,AD Values
Primer,1,PRIM,16/03/2026 09:00:00,0.99,51000,990,48000
Cal.,2,CALB,16/03/2026 09:02:00,1.00,51200,1000,48100
Mix,3,QC1,16/03/2026 09:04:00,0.101,8100,251,14000
Estuary,4,SAMP,16/03/2026 09:06:00,0.013,3600,700,35000
Mix,5,QC1,16/03/2026 09:08:00,0.098,8000,248,13900
"""
PERKINELMER_LONG = """\
Sample ID,Analyte Name,Date,Time,Int (Corr),Conc (Calib),Units (Calib),Conc (Samp),Units (Samp),RSD (Conc)
Calib Blank 1,Fe 238.204,16-03-26,9:00:54 AM,110,0,mg/L,0,ug/L,4.0
QC Std 2,Fe 238.204,16-03-26,9:10:10 AM,9100,0.201,mg/L,201,ug/L,0.4
QC Std 2,Mn 257.610,16-03-26,9:10:12 AM,7100,0.0502,mg/L,50.2,ug/L,0.6
Bore 2,Fe 238.204,16-03-26,9:20:10 AM,2100,0.044,mg/L,44,ug/L,1.4
QC Std 2,Fe 238.204,16-03-26,1:10:10 PM,9000,0.198,mg/L,198,ug/L,0.5
"""
PERKINELMER_WIDE = """\
,Sample Id,R,Acquisition Time,QC Status,Dataset File,As 75 Helium KED (ug/L),In 115 (IS),Pb 208 (ug/L)
1,Blank,,3/16/2026 9:00:00 AM,Passed,Blank.001,0.001,100.0%,0.002
2,LCS,,3/16/2026 9:10:00 AM,Passed,LCS.002,10.2,98.1%,9.9
3,Mains 4,,3/16/2026 9:20:00 AM,Passed,Mains 4.003,0.4,97.0%,1.3
4,LCS,,3/16/2026 9:30:00 AM,Passed,LCS.004,9.7,97.5%,10.1
"""
ESDAT = """\
SampleCode,ChemCode,OriginalChemName,Prefix,Result,Result_Unit,Total_or_Filtered,Extraction_Date,Analysed_Date,EQL,EQL_Units,Lab_Qualifier,UCL,LCL
J1-001,7440-66-6,Zinc,,0.021,mg/L,T,01 Mar 2026,02 Mar 2026,0.005,mg/L,,,
J1-001,7440-66-6,Zinc,,0.011,mg/L,F,01 Mar 2026,02 Mar 2026,0.005,mg/L,,,
J1-001_DUP,7440-66-6,Zinc,,0.023,mg/L,T,01 Mar 2026,02 Mar 2026,0.005,mg/L,,,
J1-BLK1,7440-66-6,Zinc,<,0.005,mg/L,T,01 Mar 2026,02 Mar 2026,0.005,mg/L,,,
J1-LCS1,7440-66-6,Zinc,,0.101,mg/L,T,01 Mar 2026,02 Mar 2026,0.005,mg/L,,120,80
J2-LCS1,7440-66-6,Zinc,,0.098,mg/L,T,08 Mar 2026,09 Mar 2026,0.005,mg/L,,120,80
"""
WQX = """\
ActivityIdentifier,ActivityTypeCode,ActivityStartDate,CharacteristicName,ResultDetectionConditionText,ResultMeasureValue,ResultMeasure/MeasureUnitCode,MeasureQualifierCode,ResultStatusIdentifier,AnalysisStartDate,DetectionQuantitationLimitMeasure/MeasureValue
a1,Sample-Routine,2026-02-27,Sulfate,,12,mg/l,,Final,2026-03-02,0.5
a2,Quality Control Sample-Lab Control Sample/Blank Spike,2026-02-27,Sulfate,,25.1,mg/l,,Final,2026-03-02,0.5
a3,Quality Control Sample-Field Blank,2026-02-27,Sulfate,Not Detected,,,,Final,2026-03-02,0.5
a4,Quality Control Sample-Lab Control Sample/Blank Spike,2026-03-05,Sulfate,,31.0,mg/l,,Rejected,2026-03-09,0.5
a5,Quality Control Sample-Lab Control Sample/Blank Spike,2026-03-05,Sulfate,,24.8,mg/l,,Final,2026-03-09,0.5
"""
EQUIS = """\
sys_sample_code,sample_type_code,parent_sample_code,analysis_date,chemical_name,result_value,result_unit,detect_flag,qc_spike_added
MW1,N,,2026-03-02,Benzene,2.0,ug/l,Y,
L77,LR,MW1,2026-03-02,Benzene,2.2,ug/l,Y,
L78,MS,MW1,2026-03-02,Benzene,11.8,ug/l,Y,10
L79,BS,,2026-03-02,Benzene,10.1,ug/l,Y,10
L80,BD,,2026-03-02,Benzene,0.5,ug/l,N,10
L81,LB,,2026-03-02,Benzene,0.5,ug/l,N,
"""
OUT = "excluded in the export"


@pytest.mark.parametrize(
    ("text", "units", "expected"),
    [
        (
            MASSHUNTER_ICP,
            ["ppb"] * 3,
            {"Al": [20.1, OUT, 19.8], "63 Cu [ He ]": [30.2, OUT, 29.9], "65 Cu [ He ]": [30.4, OUT, 29.7]},
        ),
        (MASSHUNTER_QUANT, [""], {"Atrazine": [98.2, 101.2]}),
        (QTEGRA, ["ppb"] * 2, {"Ni": [20.1, 19.8], "Pb": [19.9, 20.2]}),
        (QTEGRA_UNLABELLED, ["ppm"] * 2, {"Na": [5.01, 4.95], "Ca": [40.2, 39.8]}),
        (CHROMELEON, ["mg/l"] * 3, {"Fluoride": [1.02, 0.99], "Chloride": [50.2, 49.6], "Oxalate": ["n.a.", 2.1]}),
        (DIONEX, ["mg/l"] * 2, {"Cloruro": [50.2, 49.6], "Sulfato": [25.1, 24.8]}),
        (SHIMADZU, ["mg/l"] * 2, {"NPOC": [5.05, 4.91], "TN": [2.01, 1.97]}),
        (SHIMADZU_INJECTIONS, ["mg/l"], {"NPOC": [5.05, 4.91]}),
        (SEAL_DISCRETE, ["mg N/l"], {"Ammonia": [0.391, 0.402]}),
        (SEAL_FLOW, ["mg/l", "µg/l"], {"Nitrite": [0.101, 0.098], "Silicate": [251, 248]}),
        (PERKINELMER_LONG, ["µg/l"] * 2, {"Fe": [201, 198], "Mn": [50.2]}),
        (PERKINELMER_WIDE, ["µg/l"] * 2, {"As": [10.2, 9.7], "Pb": [9.9, 10.1]}),
        (ESDAT, ["mg/l"], {"Zinc": [0.101, 0.098]}),
        (WQX, ["mg/l"], {"Sulfate": [25.1, "marked 'Rejected' in the export", 24.8]}),
        (EQUIS, ["µg/l"], {"Benzene": [10.1, "not detected 0.5"]}),
    ],
    ids=lambda value: next((name for name, text in globals().items() if text is value), ""),
)
def test_the_controls_come_out_whole(tmp_path, text, units, expected):
    summary = planned(tmp_path, text)
    assert controls(summary) == expected
    assert [book.units for book in summary.workbooks] == units


@pytest.mark.parametrize(
    ("text", "first"),
    [(QTEGRA, "03-16"), (DIONEX, "03-16"), (PERKINELMER_WIDE, "03-16"), (ESDAT, "03-02"), (WQX, "03-02")],
    ids=range(5),
)
def test_the_date_is_that_of_the_analysis(tmp_path, text, first):
    assert days(planned(tmp_path, text))[0] == f"2026-{first}"


def test_a_date_in_the_titles_is_followed_and_said(tmp_path):
    summary = planned(tmp_path, SHIMADZU)
    assert days(summary) == ["2026-03-02", "2026-03-03"]
    assert "month first, like '3/17/2026 1:37:36 PM' in the titles" in assumed(summary)


@pytest.mark.parametrize(
    ("text", "name", "pair"),
    [(SHIMADZU, "NPOC", (3.1, 3.2)), (ESDAT, "Zinc", (0.021, 0.023)), (EQUIS, "Benzene", (2.0, 2.2))],
    ids=range(3),
)
def test_a_duplicate_finds_its_sample(tmp_path, text, name, pair):
    assert [(row["x1"], row["x2"]) for row in documents(planned(tmp_path, text))[name]["C"]["replicates"]] == [pair]


def test_two_isotopes_are_two_workbooks_of_one_parameter(tmp_path):
    assert [book.parameter for book in planned(tmp_path, MASSHUNTER_ICP).workbooks] == ["Aluminium", "Copper", "Copper"]


def test_a_table_of_areas_is_listed(tmp_path):
    summary = planned(tmp_path, CHROMELEON)
    assert [each.row for each in summary.listed if "other headings" in each.reason] == [18, 19]
    assert tuple(summary.rows) == (19, 8, 4, 2, 5, 0)
