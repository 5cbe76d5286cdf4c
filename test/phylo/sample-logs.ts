// Logs in the layout of each program, with invented numbers.

export const RAXML_SEARCH = `
IMPORTANT WARNING: Sequences AA_1 and WAG_2 are exactly identical

This is RAxML version 8.2.12 released by Alexandros Stamatakis on May 2018.

GAMMA model of rate heterogeneity, ML estimate of alpha-parameter

Partition: 0
Name: No Name Provided
DataType: DNA
Substitution Matrix: GTR

RAxML was called as follows:

raxmlHPC -m GTRGAMMA -N 2 -n run -s aln.phy -p 1

Partition: 0 with name: No Name Provided
Base frequencies: 0.300 0.200 0.200 0.300 

Inference[0]: Time 1.5 GAMMA-based likelihood -1200.5, best rearrangement setting 5
alpha[0]: 0.910000 rates[0] ac ag at cg ct gt: 9.000000 9.000000 9.000000 9.000000 9.000000 1.000000 
Inference[1]: Time 1.5 GAMMA-based likelihood -1100.5, best rearrangement setting 5
alpha[0]: 0.450000 rates[0] ac ag at cg ct gt: 0.500000 2.250000 1.500000 0.750000 3.500000 1.000000 

Starting final GAMMA-based thorough Optimization on tree 1 likelihood -1100.4 .... 

Overall execution time: 3.2 secs or 0.0009 hours or 0.00004 days
`

export const RAXML_EVALUATION = `This is RAxML version 8.2.12 released by Alexandros Stamatakis on May 2018.

Partition: 0
DataType: DNA
Substitution Matrix: GTR
Base frequencies: ML estimate

RAxML was called as follows:

raxmlHPC -f e -m GTRGAMMAIX -t tree.nwk -n run -s aln.phy

Final GAMMA  likelihood: -1100.4

Model Parameters of Partition 0, Name: No Name Provided, Type of Data: DNA
alpha: 0.450000
invar: 0.125000
rate A <-> C: 0.500000
rate A <-> G: 2.250000
rate A <-> T: 1.500000
rate C <-> G: 0.750000
rate C <-> T: 3.500000
rate G <-> T: 1.000000

freq pi(A): 0.300000
freq pi(C): 0.200000
freq pi(G): 0.200000
freq pi(T): 0.300000

Final tree written to: RAxML_result.run
`

export const RAXML_PROTEIN = `You are using RAxML version 7.2.5 released by Alexandros Stamatakis in November 2009.

Partition: 0
DataType: AA
Substitution Matrix: WAG
Fixed Base Frequencies:

RAxML was called as follows:

raxmlHPC -m PROTGAMMAWAG -n run -s aln.phy

Inference[0]: Time 9.5 GAMMA-based likelihood -900.5, best rearrangement setting 10, alpha[0]: 1.250000

Overall execution time: 9.9 secs
`

export const RAXML_NG = `RAxML-NG v. 1.2.0 released on 09.05.2023 by The Exelixis Lab.

Partition 0: noname
Model: HKY+FO+I+G4m

Optimized model parameters:

   Partition 0: noname
   Rate heterogeneity: GAMMA (4 cats, mean),  alpha: 0.450000 (ML),  weights&rates: (0.250000,0.020000) (0.250000,0.220000) (0.250000,0.780000) (0.250000,2.980000) 
   P-inv (ML): 0.125000
   Base frequencies (ML): 0.300000 0.200000 0.200000 0.300000 
   Substitution rates (ML): 1.000000 4.500000 1.000000 1.000000 4.500000 1.000000 

Final LogLikelihood: -1100.400000

Elapsed time: 2.500 seconds
`

export const RAXML_NG_PARTITIONED = `RAxML-NG v. 1.2.0 released on 09.05.2023 by The Exelixis Lab.

Partition 0: head
Model: LG+G4m

Partition 1: tail
Model: WAG+I

Final LogLikelihood: -900.500000

Elapsed time: 2.500 seconds
`

export const BEST_MODEL = 'LG+G4m{1.250000}+BU{0.900000}, head = 1-20,41-60\nWAG+IU{0.100000}, tail = 21-40\n'

export const FASTTREE = `Command: FastTree -nt -gtr -cat 3 -gamma -log run.log AA.fasta
FastTree Version 2.1.11 Double precision (No SSE3)
ML Model: Generalized Time-Reversible, CAT approximation with 3 rate categories
Read 3 sequences, 6 positions
NJ\t(a:0.1,b:0.1,c:0.1);
GTRFreq\t0.3000\t0.2000\t0.2000\t0.3000
GTRRates\t0.5000\t2.2500\t1.5000\t0.7500\t3.5000\t1.0000
NCategories\t3
Rates 0.250000 1.000000 2.500000
SiteCategories 1 2 3 1 2 2
Gamma3LogLk\t-20.500\tApproximate\tAlpha\t0.450\tRescale\t1.100
Total time: 0.01 seconds Unique: 3/3 Bad splits: 0/0
TreeCompleted
`

export const PHYML = `                                  ---  PhyML 3.3.20220408  ---

. Sequence filename: \t\t\tAA.phy
. Model of nucleotides substitution: \tHKY85
. Discrete gamma model: \t\tYes
  - Number of classes: \t\t\t6
  - Gamma shape parameter: \t\t0.450
  - Relative rate in class 1: \t\t0.08000 [freq=0.166667]
. Proportion of invariant: \t\t0.125
. Transition/transversion ratio: \t4.500000
. Nucleotides frequencies:
  - f(A)=  0.40000
  - f(C)=  0.10000
  - f(G)=  0.20000
  - f(T)=  0.30000

. Run ID:\t\t\t\tnone
. Time used:\t\t\t\t0h0m1s (1 seconds)
`

export const iqTreeReport = (process: string, sites = 'nucleotide') => `IQ-TREE 1.6.12 built Aug 15 2019

Input data: 8 sequences with 60 ${sites} sites

Best-fit model according to BIC: JC

SUBSTITUTION PROCESS
--------------------

${process}

MAXIMUM LIKELIHOOD TREE
-----------------------
`

export const IQTREE = iqTreeReport(`Model of substitution: TIM2+F+I+G4

Rate parameter R:

  A-C: 1.5000
  A-G: 2.2500
  A-T: 1.5000
  C-G: 1.0000
  C-T: 3.5000
  G-T: 1.0000

State frequencies: (empirical counts from alignment)

  pi(A) = 0.3
  pi(C) = 0.2
  pi(G) = 0.2
  pi(T) = 0.3

Model of rate heterogeneity: Invar+Gamma with 4 categories
Proportion of invariable sites: 0.125
Gamma shape alpha: 0.45`)

export const IQTREE_PARTITIONED =
  iqTreeReport(`Edge-linked-proportional partition model with separate substitution models

  ID  Model           Speed  Parameters
   1  TVM+F+G4       0.8000  TVM{0.5,2.25,1.5,0.75}+F{0.3,0.2,0.2,0.3}+G4{0.45}
   2  K2P+R2         1.2000  K2P{4.5}+FQ+R2{0.75,0.5,0.25,2.5}`)

export const ALL_LOGS = {
  RAXML_SEARCH,
  RAXML_EVALUATION,
  RAXML_PROTEIN,
  RAXML_NG,
  RAXML_NG_PARTITIONED,
  BEST_MODEL,
  FASTTREE,
  PHYML,
  IQTREE,
  IQTREE_PARTITIONED,
}
