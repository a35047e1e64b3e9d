# Every outside file but USGS gauges, by its path in a mirror.
# `sha256` pins a file. One without it is live: its provider extends or revises it.
# `also_at` lists further addresses of the same series, tried in turn.
# `later_edition` names what to use, with a warning, where a past edition can no longer be had.

willamette/chin_esc.csv:
  url: https://raw.githubusercontent.com/mdscheuerell/willamette/837f56bc879ee0b33a130dfb255c99e8b1d3eb80/data/chin_esc.csv
  sha256: 3c3e02d0dfedfffa00de1ffe06a1bd8e6b46c1bf5ca7e916ab4d4f69474e55c6
  credit: Oregon Department of Fish and Wildlife, via M. Scheuerell
  licence: none stated
willamette/chin_agecomp.csv:
  url: https://raw.githubusercontent.com/mdscheuerell/willamette/837f56bc879ee0b33a130dfb255c99e8b1d3eb80/data/chin_agecomp.csv
  sha256: e0917505d033ffe8175076a84cf7a3d79ac5bee5580f7828164d8aeccc7ba1b3
  credit: Oregon Department of Fish and Wildlife, via M. Scheuerell
  licence: none stated
willamette/chin_harv.csv:
  url: https://raw.githubusercontent.com/mdscheuerell/willamette/837f56bc879ee0b33a130dfb255c99e8b1d3eb80/data/chin_harv.csv
  sha256: 26ae58d692ac2b7cfe070dc47e902a612d9dc4707834d7aa0237c66841317470
  credit: Oregon Department of Fish and Wildlife, via M. Scheuerell
  licence: none stated
skagit/skagit_sthd_esc.csv:
  url: https://raw.githubusercontent.com/mdscheuerell/skagit_sthd/83f4fb3ccba51a4f361471aed23e995c1cd0fc47/data/skagit_sthd_esc.csv
  sha256: 6d232a82383f68e7c1061bfc41a380d9a333146ab40662249ab2aad6cd916903
  credit: Washington Department of Fish and Wildlife and Skagit tribal biologists, via M. Scheuerell
  licence: none stated
skagit/skagit_sthd_age.csv:
  url: https://raw.githubusercontent.com/mdscheuerell/skagit_sthd/83f4fb3ccba51a4f361471aed23e995c1cd0fc47/data/skagit_sthd_age.csv
  sha256: 48317fb9fa3ed05de393e62c13032db4b259f3e6b8e177e97c177fa146cca451
  credit: Washington Department of Fish and Wildlife and Skagit tribal biologists, via M. Scheuerell
  licence: none stated
skagit/skagit_sthd_catch.csv:
  url: https://raw.githubusercontent.com/mdscheuerell/skagit_sthd/83f4fb3ccba51a4f361471aed23e995c1cd0fc47/data/skagit_sthd_catch.csv
  sha256: dfefaf27a4b70155a39841ab2944a658e9e566fdec0967844f14d89c74a5e434
  credit: Washington Department of Fish and Wildlife and Skagit tribal biologists, via M. Scheuerell
  licence: none stated
skagit/skagit_sthd_hrel.csv:
  url: https://raw.githubusercontent.com/mdscheuerell/skagit_sthd/83f4fb3ccba51a4f361471aed23e995c1cd0fc47/data/skagit_sthd_hrel.csv
  sha256: cacb3a105b1ebd4e5b0053e9b958f5b86972deb58b49dcea3aeb5369c69e8c05
  credit: Washington Department of Fish and Wildlife and Skagit tribal biologists, via M. Scheuerell
  licence: none stated
skagit/skagit_sthd_hsar.csv:
  url: https://raw.githubusercontent.com/mdscheuerell/skagit_sthd/83f4fb3ccba51a4f361471aed23e995c1cd0fc47/data/skagit_sthd_hsar.csv
  sha256: 80725adb160d312bc45ee3f922cc063e5c1e6f6cf70de7de38bd7109591c84ff
  credit: Washington Department of Fish and Wildlife and Skagit tribal biologists, via M. Scheuerell
  licence: none stated
chum/Data_ChumFecundity_fromHatcheryPrograms_2017-01-25.csv:
  url: https://raw.githubusercontent.com/ebuhle/LCRchumIPM/54b18901e83acb6d9aebbefa9c17e42855c16e74/data/Data_ChumFecundity_fromHatcheryPrograms_2017-01-25.csv
  sha256: 34d5317732acbbb250f99e7f49e15a920baa6ba9b7409a854294d0e519cb22b8
  credit: Lower Columbia chum monitoring data, via E. Buhle and co-authors
  licence: MIT
chum/Data_ChumJuvenileAbundance_2020-06-09.csv:
  url: https://raw.githubusercontent.com/ebuhle/LCRchumIPM/54b18901e83acb6d9aebbefa9c17e42855c16e74/data/Data_ChumJuvenileAbundance_2020-06-09.csv
  sha256: b28bb03ed9363b453a83ae8bb2a498a3db4337ca113ebb6a4fe6200e6103a14e
  credit: Lower Columbia chum monitoring data, via E. Buhle and co-authors
  licence: MIT
chum/Data_ChumSpawnerAbundance_2019-12-12.csv:
  url: https://raw.githubusercontent.com/ebuhle/LCRchumIPM/54b18901e83acb6d9aebbefa9c17e42855c16e74/data/Data_ChumSpawnerAbundance_2019-12-12.csv
  sha256: 411030edb599a82db8fc992671b57c8cfcf3c96252c0d97197a2c4981f103fd4
  credit: Lower Columbia chum monitoring data, via E. Buhle and co-authors
  licence: MIT
chum/Data_ChumSpawnerBioData_2019-12-12.csv:
  url: https://raw.githubusercontent.com/ebuhle/LCRchumIPM/54b18901e83acb6d9aebbefa9c17e42855c16e74/data/Data_ChumSpawnerBioData_2019-12-12.csv
  sha256: a0d88ab0363242af25ae64298a91164aeb73dc64a0df93ffb6621b86a2df277b
  credit: Lower Columbia chum monitoring data, via E. Buhle and co-authors
  licence: MIT
chum/Disposition_HW.csv:
  url: https://raw.githubusercontent.com/ebuhle/LCRchumIPM/54b18901e83acb6d9aebbefa9c17e42855c16e74/data/Disposition_HW.csv
  sha256: f474ece8b31dfe2281611c41a422a793c2c1b1dd404b4104c2293f397ee20a15
  credit: Lower Columbia chum monitoring data, via E. Buhle and co-authors
  licence: MIT
chum/Hatchery_Programs.csv:
  url: https://raw.githubusercontent.com/ebuhle/LCRchumIPM/54b18901e83acb6d9aebbefa9c17e42855c16e74/data/Hatchery_Programs.csv
  sha256: 29ae1cf7ff66e3fad0ad307605f14257872628c263d4f9632741fae4cb639041
  credit: Lower Columbia chum monitoring data, via E. Buhle and co-authors
  licence: MIT
chum/Location.Reach_Population.csv:
  url: https://raw.githubusercontent.com/ebuhle/LCRchumIPM/54b18901e83acb6d9aebbefa9c17e42855c16e74/data/Location.Reach_Population.csv
  sha256: 02e0683ed9b1aebfcf2cdeba4ea605c7a3b4b51bcfd104b47133daa7b804a4e8
  credit: Lower Columbia chum monitoring data, via E. Buhle and co-authors
  licence: MIT
middle_fork/data.prep.12.RData:
  url: https://raw.githubusercontent.com/grjacobs/mfsr-life-cycle/78134b0bf56e73e0d5b33d41bafac4408c6f6a99/chinookIPM/data.prep.12.RData
  sha256: 05392901921f9c4fd3202f7efdddc42bef0020c4d0316d1eae850af75de52ed7
  credit: G. Jacobs and co-authors (doi:10.5281/zenodo.8394094)
  licence: none stated
willamette_steelhead/Steelhead-Upper-Willamette-River-DPS-UWsthd2020.csv:
  url: https://raw.githubusercontent.com/nwfsc-math-bio/VRData/1511807c895c5adfd1b146a92023a9f93bffde31/docs/data/Steelhead-Upper-Willamette-River-DPS-UWsthd2020.csv
  sha256: fa1babaf5d364d9a3cacae659d930d012fe7c6d743a44e4f13e4e3bb65463242
  credit: Oregon Department of Fish and Wildlife, via NOAA Fisheries
  licence: CC0
willamette_steelhead/SPS_Master_2016.csv:
  url: https://raw.githubusercontent.com/nwfsc-math-bio/VRData/1511807c895c5adfd1b146a92023a9f93bffde31/inst/extdata/Copy%20of%20SPS_Master_Oracle2013_2014_StatusReview_JH_01282016.csv
  sha256: 671543f0c540c32af0955975f21bc8951038eacc0903685188b2f0825614ecf8
  credit: NOAA Fisheries Salmon Population Summaries
  licence: CC0
bristol_bay/ReturnsByAge_WideFormat.csv:
  url: https://raw.githubusercontent.com/SOLV-Code/SalmonPrize_DataManagement/66fdb789ec61a91c7e679aafbbe1447b028b5670/DATA/2026_Sockeye_International/BristolBay/DataPackage_BristolBay_2026/ReturnsByAge_WideFormat.csv
  sha256: 1485046e5d3f99f61df8bd8df834f193469355b55b943714eb1331649a94b27a
  credit: Alaska Department of Fish and Game, via the Salmon Prize
  licence: GPL-3 repository
bristol_bay/Spawners_WideFormat.csv:
  url: https://raw.githubusercontent.com/SOLV-Code/SalmonPrize_DataManagement/66fdb789ec61a91c7e679aafbbe1447b028b5670/DATA/2026_Sockeye_International/BristolBay/DataPackage_BristolBay_2026/Spawners_WideFormat.csv
  sha256: 71abf6ab7f681be82848d23b8e5e9e386370e1fcf1f63b3c6729b71a6cb70b47
  credit: Alaska Department of Fish and Game, via the Salmon Prize
  licence: GPL-3 repository
bristol_bay/preseasonForecast.dat:
  url: https://raw.githubusercontent.com/DanOvando/salmon-forecast-paper/0e83bd4093a32bd63d6e7f07bb4585d23c4ed72c/data/preseasonForecast.dat
  sha256: 3746c6c809862395c5b5ffbf4d73b1a3f28f5507167556530f963ac43c22fb0e
  credit: University of Washington Fisheries Research Institute and Alaska Department of Fish and Game, via D. Ovando
  licence: MPL-2.0 repository
bristol_bay/ID_Systems.csv:
  url: https://raw.githubusercontent.com/DanOvando/salmon-forecast-paper/0e83bd4093a32bd63d6e7f07bb4585d23c4ed72c/data/ID_Systems.csv
  sha256: a825aa57a4950f3204c5fbc710ce9040304face8ab00576bc001239544f5e382
  credit: University of Washington Fisheries Research Institute, via D. Ovando
  licence: MPL-2.0 repository
fraser_sockeye/Stock-recruit-Data_Detailed-Format.csv:
  url: https://raw.githubusercontent.com/SOLV-Code/SalmonPrize_DataManagement/66fdb789ec61a91c7e679aafbbe1447b028b5670/DATA/2026_Sockeye_International/Fraser/1_SourceData/PSC_Download/Stock-recruit-Data_Detailed-Format.csv
  sha256: 7c0ab6653ea9492335a80ba1609e1b4fd28c6383d2db05d7c515b2575cc77b19
  credit: Fisheries and Oceans Canada and the Pacific Salmon Commission, via the Salmon Prize
  licence: GPL-3 repository
fraser_sockeye/historical_fc.csv:
  url: https://raw.githubusercontent.com/yi-xu/Sockeye_paper/83ba5a8a6d4e00b107881482e31a1745dac082a6/data/historical_fc.csv
  sha256: c82bbb4c6d8d8d0bb51f2d5acf26130becdd081de311aac9f7fbab31c6432bf8
  credit: Fisheries and Oceans Canada, compiled by Xu et al. 2024
  licence: none stated
fraser_pink/fr_pk_spw_har.csv:
  url: https://raw.githubusercontent.com/Pacific-salmon-assess/FR-PK-ResDoc/2ccc67bb19cb32f95e48023e3243617b90e1af7e/analysis/data/raw/fr_pk_spw_har.csv
  sha256: 4bdfe12515440185896fc1ddae241b3dd34f1f1821e28f7fec1edb5142be214c
  credit: Fisheries and Oceans Canada and the Pacific Salmon Commission
  licence: GPL-3 repository
chilkat/chilkat_sockeye.csv:
  url: https://raw.githubusercontent.com/commfish/Chilkat_Sockeye/446042dcf8a09b9a6a86dbc69b6b3ed8f436163b/2023_analysis/data/chilkat_sockeye.csv
  sha256: 34a3e10878a8680c0dcdda5eee54402edde9010b20be3593d634b05cab2b693f
  credit: Alaska Department of Fish and Game
  licence: none stated
interior_columbia/fish_data.txt:
  url: https://raw.githubusercontent.com/ebuhle/salmonIPM/c30a9ab7bb483e33f11fd4ad2ccb708a4ddcf9e6/IPM_PVA/fish_data.txt
  sha256: f84e1ee10435db49f319eaf744943ee351c30b77f5607232c651fddbb0eee3bd
  credit: Monitoring data, via E. Buhle and co-authors
  licence: GPL-3 repository
washington_steelhead/IPM_fish_dat_all.csv:
  url: https://raw.githubusercontent.com/janohlberger/IPM_steelhead_WA_coast/d2f5de9cb3ec1defec71b20c6162f4a697d767f5/data/IPM_fish_dat_all.csv
  sha256: e2c8c3a4098b2014b7c89fb7c05d989f3d5dc7fcb308083363c1bdf0be020a40
  credit: Monitoring data, via J. Ohlberger and co-authors
  licence: none stated
rapid_status/CU_Data_WorkedExamples.csv:
  url: https://raw.githubusercontent.com/SOLV-Code/WSP-Rapid-Status-WorkedExamples/81d660325acd9f868ecd180cf49a3a057c8053dd/DATA/CU_Data_WorkedExamples.csv
  sha256: 7e228493e79a4cb540c4a168e3feccfb5b722ee828f4b053c0183388567e9fbc
  credit: Fisheries and Oceans Canada and SOLV Consulting
  licence: GPL-3 repository
lower_columbia_chinook/Lower_Columbia_River_Chinook.csv:
  url: https://raw.githubusercontent.com/nwfsc-math-bio/NWCTrends/9f5ba34900bec62fa57e6b4401cc84bef9a35a83/inst/extdata/Lower_Columbia_River_Chinook.csv
  sha256: 02f204bdb4a9cfa432b8aba8860192325f3596091cbea7f75755feb8a0595b23
  credit: NOAA Fisheries
  licence: CC0
ocean/upwelling.csv:
  title: the upwelling index
  url: https://raw.githubusercontent.com/fate-ewi/gpdfa/f8496c5cde1a99426d345f9e5a1bbc131ac37245/data/upwelling.csv
  sha256: 6d27664f55e7e61052c4bfbfb2b3c6b6b16857c9c60aae150e13b22f01fbc917
  credit: NOAA SWFSC Bakun index, via fate-ewi/gpdfa
  licence: US government data in a GPL-3 repository
ocean/NPGO.txt:
  title: the North Pacific Gyre Oscillation
  url: https://www.o3d.org/npgo/data/NPGO.txt
  also_at: ["https://oceanview.pfeg.noaa.gov/erddap/tabledap/cciea_OC_NPGO.csv?time,NPGO"]
  credit: E. Di Lorenzo
  licence: none stated
ocean/npgo_2018.txt:
  title: the North Pacific Gyre Oscillation (2018 edition)
  url: http://www.o3d.org/npgo/npgo.php
  sha256: 65aa930f1980378dbde8fd3c6518b03d1a6e2484f6171291ada354f871a7519c
  later_edition: ocean/NPGO.txt
  credit: E. Di Lorenzo
  licence: none stated
# ERDDAP's PDO is of JISAO's kind, so it cannot stand in for NCEI's.
ocean/ersst.v5.pdo.dat:
  title: the Pacific Decadal Oscillation
  url: https://www.ncei.noaa.gov/pub/data/cmb/ersst/v5/index/ersst.v5.pdo.dat
  also_at: [https://www1.ncdc.noaa.gov/pub/data/cmb/ersst/v5/index/ersst.v5.pdo.dat]
  credit: NOAA NCEI
  licence: US government work
ocean/ersst.v6.pdo.dat:
  title: the Pacific Decadal Oscillation (version 6)
  url: https://www.ncei.noaa.gov/pub/data/cmb/ersst/v5/v6/index/ersst.v6.pdo.dat
  also_at: [https://www1.ncdc.noaa.gov/pub/data/cmb/ersst/v5/v6/index/ersst.v6.pdo.dat]
  credit: NOAA NCEI
  licence: US government work
ocean/PDO.latest.txt:
  title: the Pacific Decadal Oscillation (JISAO edition)
  url: https://raw.githubusercontent.com/mikelitzow/reversing-salmon-pdo/43765f56036d971b198510c0af0d6a3cbea10a0c/data/pdo
  sha256: 86726e3162053226bc597e03331d8cf22532faf3e249e1c0538ef73ef77441ea
  credit: N. Mantua, JISAO, via M. Litzow
  licence: none stated
ocean/oni.ascii.txt:
  title: the Oceanic Nino Index
  url: https://www.cpc.ncep.noaa.gov/data/indices/oni.ascii.txt
  also_at:
    - https://psl.noaa.gov/data/correlation/oni.csv
    - https://oceanview.pfeg.noaa.gov/erddap/tabledap/cciea_OC_ONI.csv?time,ONI
  credit: NOAA Climate Prediction Center
  licence: US government work
igushik/data_Igushik.rda:
  url: https://raw.githubusercontent.com/ADFG-DSF/EGprocess/5b87aa1a3da3a9742d920ef3c9410b188076fdca/data/data_Igushik.rda
  sha256: c569ede1730d8fde11a952c23e3c797cf14680d46ce4aca68ae710947115b4b6
  credit: Alaska Department of Fish and Game
  licence: GPL-3 repository
kuskokwim/S_Ests_Oct_18.csv:
  url: https://raw.githubusercontent.com/bstaton1/mixed-stockSRA/a15929f56693677ae336eac10523f6165470efb0/kusko/2-model-fit/inputs/S_Ests_Oct_18.csv
  sha256: 5b5570d4b5b55ab51e71f96788282dd28a6664de49cd9fab0e27431d226de76d
  credit: Alaska Department of Fish and Game, via B. Staton and co-authors
  licence: MIT repository
kuskokwim/H_Ests_Oct_18.csv:
  url: https://raw.githubusercontent.com/bstaton1/mixed-stockSRA/a15929f56693677ae336eac10523f6165470efb0/kusko/2-model-fit/inputs/H_Ests_Oct_18.csv
  sha256: 6358b98eed5eb6b9499aea6baebce9a2056f53ba520147fbca873efc938f0172
  credit: Alaska Department of Fish and Game, via B. Staton and co-authors
  licence: MIT repository
kuskokwim/Age_Comp_Data.csv:
  url: https://raw.githubusercontent.com/bstaton1/mixed-stockSRA/a15929f56693677ae336eac10523f6165470efb0/kusko/2-model-fit/inputs/Age_Comp_Data.csv
  sha256: f3a8018a4e8b8c89a34e6e1934636221191a9a622a37c975eaf42c92e19eaa6b
  credit: Alaska Department of Fish and Game, via B. Staton and co-authors
  licence: MIT repository
interior_fraser_coho/IFCoho_SRbyCU.csv:
  url: https://raw.githubusercontent.com/Pacific-salmon-assess/IFC-FSAR/43b0e04bd932e80ff3383aaa4020b78d44f31aa9/Data_in/IFCoho_SRbyCU.csv
  sha256: 4dee4246a34ea5d1e914c915f28c8151b86e17af4a0e1209af9745884d466dd0
  credit: Fisheries and Oceans Canada, via C. Bailey
  licence: none stated
interior_fraser_coho/IFCoho_escpByCU.csv:
  url: https://raw.githubusercontent.com/Pacific-salmon-assess/IFC-FSAR/43b0e04bd932e80ff3383aaa4020b78d44f31aa9/Data_in/IFCoho_escpByCU.csv
  sha256: 9b8e503150cb3b151553f2d5ac7defccb0ed46d9ec95f230cdcf9bbea0aa3328
  credit: Fisheries and Oceans Canada, via C. Bailey
  licence: none stated
interior_fraser_coho/STAS.csv:
  url: https://raw.githubusercontent.com/Pacific-salmon-assess/IFC-FSAR/43b0e04bd932e80ff3383aaa4020b78d44f31aa9/Data_in/STAS.csv
  sha256: 04f33f899c6e0605b4aa3588af37fc289f9050df48b60ae8e91df1e7ab4a6368
  credit: Fisheries and Oceans Canada, via C. Bailey
  licence: none stated
bonneville/past_bon_cnts.rda:
  url: https://raw.githubusercontent.com/wdfw-fp/Inseasonfor/6d315c9c9389141df635b3118f748f150c321fd4/data/past_bon_cnts.rda
  sha256: 30d2e71279a1798d08eda481b7dc541739e2fe26fb78c0489f9e6e8a3c7a6443
  credit: Fish Passage Center, via Washington Department of Fish and Wildlife
  licence: Apache-2.0 repository
columbia_spring/UpriverSprings.csv:
  url: https://raw.githubusercontent.com/marksorel8/spring_summer_TAC_forecasts/4016dcc527ffe025eb8018bda0936845260a2bc2/data/UpriverSprings.csv
  sha256: 844c2a8aeadf53fb84df1d0b38a5085ffc3304b72e01a2c95d122210cecf299f
  credit: US v. Oregon Technical Advisory Committee, via M. Sorel
  licence: none stated
salmon_prize_2025/Combined_Return_Bristol_Columbia_Fraser.csv:
  url: https://raw.githubusercontent.com/SOLV-Code/SalmonPrize_Diagnostics/c898f2711851b08957f5056299891a437ae59482/Sockeye_International_2025/CompetitionDataSet/Original_Data_Pack/Combined_Return_Bristol_Columbia_Fraser.csv
  sha256: 704c9ae3de62b9273dd29de1b71ee2824a9c1b6bdc0f80a70faae53c5a2246ba
  credit: Salmon Prize, from the agencies' data; compiled by SOLV Consulting
  licence: GPL-3 repository
salmon_prize_2025/Sockeye_International_2025_ObservedRuns.csv:
  url: https://raw.githubusercontent.com/SOLV-Code/SalmonPrize_Diagnostics/c898f2711851b08957f5056299891a437ae59482/Sockeye_International_2025/Observed_Runs/Sockeye_International_2025_ObservedRuns.csv
  sha256: 2c4aaefae05323398f568f97d324fb7ef700a12e6985a4b0eed9fdde6f5f971c
  credit: Salmon Prize, from the agencies' data; compiled by SOLV Consulting
  licence: GPL-3 repository
salmon_prize_2025/Sockeye_International_2025_AgencyForecasts.csv:
  url: https://raw.githubusercontent.com/SOLV-Code/SalmonPrize_Diagnostics/c898f2711851b08957f5056299891a437ae59482/Sockeye_International_2025/AgencyFC/Sockeye_International_2025_AgencyForecasts.csv
  sha256: 00f0a4ee8bc3d9a796a4d5741c8f83b5a56f40cb44e04593026fe6303267876c
  credit: Salmon Prize, from the agencies' data; compiled by SOLV Consulting
  licence: GPL-3 repository
sockeye_ocean/master_brood_table_covar.csv:
  url: https://raw.githubusercontent.com/brendanmichaelconnors/sockeye-climate-competition/64911cdfe216b3328c72c561dcd1d78bfd215ab9/data/master_brood_table_covar.csv
  sha256: f821df16c81bddff419e51a47fb3c6c7e070f41705251001a07ce90f2ce00cc0
  credit: The agencies' data, compiled by B. Connors and co-authors (doi:10.1139/cjfas-2019-0422)
  licence: MIT repository
