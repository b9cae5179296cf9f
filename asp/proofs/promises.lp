% What a class file promises with class_has(Property): that each of its nets lies in this class.

promise(comparable_presets, "wcp").
promise(equal_conflicts, "ec").
promise(no_conflicts, "cf").
promise(no_merges, "merge-free").
promise(producer_and_consumer, "wmg").
promise(one_input_one_output, "sm").
promise(two_postsets, "brac-places").
promise(blocks, "brac").
promise(n_blocks, "rac").
promise(single_choices, "rac-strict").
promise(nested_postsets, "nested_postsets.lp").
