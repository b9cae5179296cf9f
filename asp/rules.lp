% The theory of Harro Wimmel, "Synthesis of Reduced Asymmetric Choice Petri Nets": from facts about the labels of
% an LTS to conclusions about their presets. Further rules are in rules/beyond.lp.
% Load it together with one file of classes/.

#include "nets/vocabulary.lp".
#include "rules/activation.lp".
#include "rules/relations.lp".
#include "rules/cases.lp".
#include "rules/equivalence.lp".
#include "rules/triangles.lp".
#include "rules/blocks.lp".
#include "rules/conflicts.lp".
#include "rules/beyond.lp".
