# pesaran2005 on a real economy: the GVAR database of Mohaddes and Raissi (2020), with PDs from
# Standard & Poor's transition counts for 2000. The firms are simulated on that economy.
# Point raw_dir at the folder that holds gvar2019/ and sp/:
#
#   snakemake --cores 2 --configfile config/examples/gvar2019.yaml --config raw_dir=FOLDER

papers: [pesaran2005]
output_dir: runs/gvar2019

pesaran2005:
  economy:
    series: gvar2019/Country Data (1979Q2-2019Q4).xls
    trade: gvar2019/Trade Flows (1980-2016).xls
    ppp: gvar2019/PPP-GDP WDI (1990-2018).xls
    codes: gvar2019/Country Codes.xls
    source: the GVAR database of Mohaddes and Raissi (2020)
    ppp_years: [1996, 1996] # as in footnote 27 of the paper
    end: 1999Q1 # the paper's sample; 2019Q4 takes all the data
  firms:
    # For your own firms, replace this with `portfolio: FILE` and `returns: FILE`.
    # docs/papers/pesaran2005.md gives their layout.
    simulate: true
  ratings:
    transitions: sp/sp_2000_transition_counts.csv
    source: Standard & Poor's transition counts for 2000
