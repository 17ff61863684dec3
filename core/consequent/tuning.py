"""The numbers that steer the search for proofs and counterexamples, each with its reason.

None of them can make a verdict wrong. They decide how soon an answer comes, and whether it comes
within the budget. "Work" is in the units of `ir.budget`, of about a microsecond each. A "round" is
one question to Z3, followed by the theories' lemmas about its model.

Read a number as `tuning.NAME`, after `from consequent import tuning`.
"""

# --- The language server, and watching files ---

# The threads that feed the workers, and the one that reads requests, wait this long for the
# interpreter while a file is analysed. Python's own 5 ms is as long as a small job.
THREAD_SWITCH_SECONDS = 0.001

# Work within this many characters of an edit, some 500 lines, goes before that of earlier edits.
NEAR_CHARACTERS = 20_000

# While a long file is analysed, the workers are given this many of its obligations ahead of time.
# That is enough for them between two slices, and each one costs the server a second look.
HEAD_START_OBLIGATIONS = 48

# It ends once this many functions in a row need no worker, as the cache probably has them all.
HEAD_START_NEEDLESS_FUNCTIONS = 20

# Analysis gives way to requests after this long. Less would spend too much on picking it up again.
ANALYSIS_SLICE_SECONDS = 0.015

# In a very long file, picking it up takes longer than that. Then a slice grows in step, up to a
# delay that a request can bear, or the time to open the file would be quadratic in its length.
SLICE_PER_SECOND_OF_RESUMING = 3
LONGEST_SLICE_SECONDS = 0.1

# A request takes several turns of the event loop from its arrival to its answer. All fit in these.
LOOP_TURNS_BETWEEN_SLICES = 16

# What survives a garbage collection that took this long is set aside, so that no later one is long.
LONGEST_COLLECTION_SECONDS = 0.03

# What was set aside is collected when the heap has grown by this factor, and the user has sent
# nothing for a while. If the user never rests, it is collected after the second time anyway.
HEAP_GROWTH_BEFORE_COLLECTION = 1.5
REST_BEFORE_COLLECTION_SECONDS = 5
LATEST_COLLECTION_SECONDS = 120

# Closed files are checked after the user has not typed for this long.
QUIET_SECONDS = 0.5

# Each request for a larger budget multiplies the last by this: a few requests reach any useful one.
LARGER_BUDGET_FACTOR = 4

# A code lens shows the cost of an obligation that takes this share of its budget, since a small
# change can push such a proof over the limit.
COSTLY_SHARE = 0.1

# Events on disk are gathered until none comes for one step, but no longer than the second number.
WATCHER_STEP_MILLISECONDS = 30
WATCHER_GATHER_MILLISECONDS = 200

# Where the system cannot watch, the files are looked at this often.
WATCHER_RETRY_SECONDS = 1.0


# --- The solver ---

# So many of Z3's resource units take about as long as one unit of work.
Z3_RESOURCES_PER_WORK = 3

# What a question to Z3 costs besides the resources that Z3 counts.
WORK_PER_CHECK = 150

# What it costs to read one term's value from a model.
WORK_PER_EVALUATION = 6

# What it costs to show a new term to every theory, and to translate it for Z3.
WORK_PER_TERM = 25

# To learn whether a proof can do without one premise. If that takes longer, the premise stays.
WORK_PER_SPARE_LABEL = 100_000

# Seconds between the watchdog's looks at the clock: it must neither spin, nor oversleep a deadline.
WATCHDOG_WAIT = 0.05

# A Z3 context keeps all its terms, so it is shared by only so many queries.
QUERIES_PER_Z3_CONTEXT = 32

# Past this width, blasting a term to bits is slower than leaving it to integer arithmetic.
WIDEST_BIT_VECTOR = 160

# Wider conjunctions and sums stay nested, or a chain of n of them would take n² space.
FLATTEN_LIMIT = 8


# --- Building values from a model ---

# Fresh values are drawn before the values that they must avoid are known, so it can take tries.
MODEL_BUILDING_TRIES = 30

# Sizes of a collection to try for, in turn, since small values are quicker to build and to read.
MODEST_SIZES = (64, 4096)

# The same for arrays. A loop over a longer one is slow to run, but the array itself may be huge.
MODEST_ARRAY_LENGTHS = (4, 64, 4096)

# No run gets through such an array. It fails early, as a binary search does, or not at all.
WORK_FOR_A_HUGE_ARRAY = 30_000

# A larger collection takes too much time and memory to build and run.
LARGEST_SIZE = 2_000_000

# Small models are preferred only after these rounds. Most proofs are over by then, and preferences
# only slow them down.
ROUNDS_BEFORE_SMALL_MODELS = 7

# The sizes that are then preferred, in turn. Most satisfiable formulas have a model this small.
SMALL_MODEL_SIZES = (0, 1, 2, 4)

# So many values in a row may break an invariant before the search for a valid one ends.
MOST_INVALID_VALUES = 300

# No query names this many values, so a larger type is as good as infinite.
PLENTY_OF_VALUES = 10**6


# --- Lists and sets ---

# Lemmas about three lists are cubic in number. Past these, each waits for a model that breaks it.
EAGER_LIST_TRIPLES = 150

# The same for sets of suffixes: with more sets than these, their triples wait.
EAGER_SUFFIX_SETS = 4

# The contents of so many lists are compared in pairs, which is quadratic.
MOST_CONTENTS_COMPARED = 6

# Membership in a literal of so many numbers is stated by bounds, since Z3 takes quadratic time
# over their equations.
MANY_LISTED_NUMBERS = 32

# Past this many at once, only the equations that hold in the model are instantiated.
MANY_SET_INSTANCES = 200

# A network of Venn regions with more states leaves out what the model has empty, and holds only
# where that is so.
MOST_VENN_STATES = 600


# --- Word equations ---

# What one step of rewriting a system of equations costs.
WORK_PER_WORD_STEP = 10

# Shared subterms can make a word exponentially long. Past these, its term stays an unknown.
MOST_WORD_UNKNOWNS = 200
MOST_WORD_SYMBOLS = 100_000

# Outside the fragment, case splits need not run out: so many rounds, with so many splits in each.
GENERAL_WORD_ROUNDS = 60
GENERAL_WORD_SPLITS = 100

# Naming the parts of words makes new terms, so it is done for these rounds only, and not before
# this depth of unfolding, by which the interpreter has made its own search.
WORD_NAMING_ROUNDS = 10
WORD_NAMING_DEPTH = 2

# A word that other theories constrain is spelled out up to this length, at a term for each letter.
LONGEST_SPELLED_WORD = 12

# Two words that must differ are compared letter by letter only up to this length.
SHORT_WORD = 64

# A type with fewer values than this may not have two to spare for every unknown word.
PLENTY_OF_LETTERS = 10_000

# Choosing letters is cheap, so it is tried this often before Z3 is asked to spell short words.
TRIES_BEFORE_SPELLING = 8


# --- Symbolic execution ---

# A type with more cases that have fields gets each on demand. That saves terms, but costs rounds.
EAGER_CASES = 2

# Past so many calls, or so deep, each waits for a model that needs it. Some programs have
# exponentially many.
EAGER_CALLS = 500
EAGER_NESTING = 60

# A function with a contract and so many calls in its body is tried by its contract first.
MANY_CALLS = 5

# In a lazy query, a body with more nodes waits. One as small as `max` costs less than a round.
LARGEST_EAGER_BODY = 40

# Such bodies cannot multiply much within this depth, so there they are stated however many came.
LAZY_NESTING = 3

# There a contract with more calls waits too, unless the function under proof makes the call. One
# such as `size == toList.size` costs less than the wrong turns that are taken without it.
MOST_CALLS_IN_EAGER_CONTRACT = 1

# Steps of recursion that are taken at once, where the arguments settle every test on the way.
DETERMINED_STEPS = 1000

# A contract about sets that nothing else names waits for so many levels of unfolding. It can still
# matter: a list with some content is not empty.
SET_CLAIM_DELAY = 2

# How often `++` is unfolded in a row. Each step makes new lists for every theory to look at.
APPEND_STEPS = 2


# --- Closures and comprehensions ---

# The ways from a lambda to its applications can be exponentially many. Past these, it is checked
# for all arguments.
MOST_LAMBDA_CASES = 80

# `forall`, `filter` and `map` are stated element by element once this many steps of unfolding have
# not been enough, since most proofs by induction need only one. Deeper calls are left to unfolding.
ELEMENT_CLAIMS_DEPTH = 1

# A function's results can name new elements without end, and so can reads of a list that equals one
# built from it. So many instances of each kind are stated in one query.
MOST_ELEMENT_INSTANCES = 150
MOST_READ_INSTANCES = 150


# --- Folds and inferred contracts ---


# --- Triggers and quantifiers ---

# Helper functions that are written out to split an axiom into clauses, which can double each time.
MOST_INLINED_IN_CLAUSES = 32

# An instance makes terms that match again, perhaps for ever, so such chains end at this length.
INSTANCE_GENERATIONS = 4

# Local clauses need all their instances. Past these, the query is called outside the fragment.
MOST_LOCAL_INSTANCES = 20_000

# Instances of the other clauses: at the run's own terms, and at the terms that instances made.
MOST_NONLOCAL_INSTANCES = 1_000
MOST_LATER_NONLOCAL_INSTANCES = 120

# With no more matches than this, taking them all is cheaper than asking the model.
FEW_MATCHES = 36

# Instances taken before Z3 is asked again. A few mostly rule the model out.
INSTANCE_BATCH = 48

# Matches of one trigger of a clause that is not local, in one model.
MOST_MATCHES_TRIED = 5_000

# Triggers of one clause. Later ones mostly find the same instances again.
MOST_TRIGGERS = 6

# So many terms of one sort are tried for a variable that no call gives.
LOOSE_TERMS = 6

# Equally deep calls are matched with each other at once, if there are no more than these.
MOST_ALIGNED_CALLS = 4

# Matches of one pattern of a `forall`, in one model.
MATCHES_PER_PATTERN = 200

# Rows of arguments for a `forall` whose variables are matched apart. They multiply.
FORALL_COMBINATIONS = 200

# A `forall` with `% k` is tried at each remainder near its bounds, up to this k.
LONGEST_PERIOD = 8

# Instances of one `forall` for one model. The oldest terms come first, and mostly suffice.
FORALL_INSTANCES_PER_MODEL = 24


# --- The search for failing inputs, and shrinking ---

# How the work of a search is divided. Narrowing is the only source that is sure to find a small
# input, and the others find what they can soon. They start as if they had spent the work below.
NARROWING_SHARE = 5
RANDOM_SHARE = 4
LARGE_SHARE = 1
WORK_BEFORE_RANDOM_INPUTS = 1_000

# What it costs to make an input, each choice of narrowing in it, and each random part of it; and to
# start a run of the machine.
WORK_PER_INPUT = 8
WORK_PER_CHOICE = 2
WORK_PER_RANDOM_PART = 6
WORK_TO_START_A_RUN = 30

# What a call costs in generated Python, in the machine's ticks: these, one for every other
# primitive, and one for so many nodes of the function, of which a run takes only one branch.
NATIVE_CALL_TICKS = 3
NATIVE_NODES_PER_TICK = 16

# A larger function is left to the machine, whose compiler does not recurse.
LARGEST_NATIVE_FUNCTION = 3_000

# A run on a small input gets this work, since some never end. Later runs get more, but so that
# their source still makes this many. A large input gets enough for a quadratic algorithm.
WORK_PER_RUN = 4_000
RUNS_AT_LEAST = 100
WORK_PER_PAIR_OF_PARTS = 10

# While runs that do not end have taken this share of the work, a run gets only twice the work of
# the longest that did end, and this much more.
SHARE_FOR_ENDLESS_RUNS = 0.25
WORK_PER_SHORT_RUN = 50

# The machine takes at most about so many times the work of generated Python for the same run.
MACHINE_SLOWDOWN = 20

# Other results of functions without a body that are tried with each input, or with no input at all.
VARIATIONS = 2
LONE_VARIATIONS = 30

# The sizes of random inputs. Most are just past the reach of narrowing, where runs are still quick.
RANDOM_SIZES = (2, 3, 3, 4, 4, 5, 6, 6, 8, 10, 16, 24)

# A tree's leaves can have fields of other data types, which may nest this much further.
DEPTH_PAST_THE_SIZE = 3

# Each random input takes one of these for each constructor, which all but leaves some out.
CONSTRUCTOR_WEIGHTS = (0.001, 1, 2)

# It also takes its numbers from one of these ranges. Few numbers are often equal. With None, they
# come from anywhere.
RANGES_OF_NUMBERS = (None, None, None, (0, 1), (0, 2), (0, 4))

# Faults gather where values are equal, at the literals of the program, and at the ends of a range.
# `BigInt` has no ends, so numbers up to the last one here stand in for them.
CHANCE_OF_REPEATING = 0.2
CHANCE_OF_A_NUMBER_LITERAL = 0.35
CHANCE_OF_A_TEXT_LITERAL = 0.7
CHANCE_OF_AN_EXTREME = 0.1
EXTREME_NUMBER = 200

# Large inputs have lengths from the first of these to the second, beyond which few runs are
# affordable. Their parts are small, and so are some of the other inputs beside them.
FIRST_LARGE_SCALE = 16
LARGEST_SCALE = 8192
SIZE_OF_PARTS = 4
CHANCE_OF_A_LARGE_VALUE = 0.7

# Large numbers go well past the widest machine integer, where bounds that people choose end.
MOST_RANDOM_BITS = 128

# A sort with no more values than these has them listed, to learn which sizes have none.
FEW_VALUES = 1024

# Shrinking gets this work, and that of so many runs like the failing one, up to the most.
SHRINKING_WORK = 60_000
RUNS_TO_SHRINK = 150
MOST_SHRINKING_WORK = 600_000

# Each member and each level adds candidates to every step of shrinking, so these bound a step.
MOST_MEMBERS_SHRUNK = 40
DEEPEST_SHRINKING = 24
MOST_PARTS_RENUMBERED = 150

# A longer array is never taken element by element, only by its runs of equal elements.
LONGEST_LISTED_ARRAY = 256

# From this length on, a run of equal elements reads better as `Array.fill`. With more exceptions
# than these, `++` reads better than a chain of `updated`.
SHORTEST_FILLED_RUN = 9
MOST_UPDATES_SHOWN = 6

# Two arrays that are passed together must often have one length.
CHANCE_OF_AN_EQUAL_LENGTH = 0.6

# To test one guessed lemma. Nearly all false ones fail on the first inputs, or on one of the last
# few that broke another guess.
WORK_PER_GUESS = 10_000
MOST_EARLIER_COUNTEREXAMPLES = 8

# Where invariants refuse most values, so many are tried for each sample that is wanted.
TRIES_PER_SAMPLE = 10


# --- The keys of obligations ---


# --- `@solve` ---

# Nobody reads more families than these, or more examples of one.
MOST_FAMILIES = 100
INSTANCES_PER_FAMILY = 3

# Where no family is found, solutions are listed one by one: so many, with this work for each.
MOST_LONE_SOLUTIONS = 8
WORK_PER_LONE_SOLUTION = 60_000

# Splits of general equations on one path. Only they can go on for ever.
FAMILY_GENERAL_SPLITS = 4

# A power with so few exponents, and so short, reads better spelled out.
FEW_EXPONENTS = 4
SHORT_POWER = 16

# Examples of a family are sought among so many sizes, none above the largest, and with so many
# letters besides the constants. Z3 finds one where that fails.
FAMILY_SIZES_TRIED = 24
FAMILY_LARGEST_SIZE = 1000
FAMILY_SPARE_LETTERS = 12

# Each remainder of a length is a case of its own.
LARGEST_DIVISOR = 64

# Calls are written out to this depth to find the word equations, which ends any recursion.
DEEPEST_INLINING = 100


# --- Termination ---

# Bounds on results take queries of their own, so a `decreases` first gets this work without them.
WORK_BEFORE_BOUNDS = 150_000

# A true bound has a short proof, so each gets this work and these rounds.
WORK_PER_BOUND = 60_000
ROUNDS_PER_BOUND = 10

# Bounds are sought for the first calls only: later ones are far from the recursive call.
MOST_BOUNDED_CALLS = 30

# A model that breaks a candidate measure need not be exact, so it gets only these rounds.
ROUNDS_PER_MEASURE = 8

# With fewer pairs of candidates than these, each is compared with each.
FEW_MEASURE_PAIRS = 40

# For one kind of candidates, so that hard arithmetic leaves work for the search for a loop.
WORK_PER_RECURSIVE_CALL = 200_000

# A loop that is obvious is found with little work, before the dearer candidates are tried.
WORK_FOR_A_LOOP = 60_000

# A loop's state has its counters last, after what it captures. So many are tried as bounds on an
# integer result, each with two queries.
MOST_BOUNDED_COUNTERS = 4

# To show that a call never ends: so many small values for a parameter, so many inputs to run, this
# work for each run, so many of those that do not end to start a proof from, and this work in all.
# It comes before the dearer measures, so a function that does terminate pays it too.
SMALL_ENDLESS_VALUES = 5
MOST_ENDLESS_INPUTS = 60
WORK_PER_ENDLESS_RUN = 2_000
MOST_ENDLESS_SUSPECTS = 4
WORK_FOR_A_RECURRENT_SET = 150_000

# Candidates for one function. The claims about them grow with the square of their number.
MOST_MEASURES = 60

# Candidates come from fields this deep, from offsets this small, from types with so few values, and
# from tests with so many nodes. People rarely need more.
MEASURE_FIELD_DEPTH = 2
MEASURE_OFFSETS = (1, 2, 3, -1, -2, -3)
MEASURE_CASES = 8
LARGEST_MEASURE_GUARD = 50


# --- The side conditions of axioms ---

# To classify one group of axioms. It has a budget of its own, so that every obligation gets the
# same answer. The seconds are its backstop.
LOCALITY_WORK = 1_000_000
LOCALITY_SECONDS = 8.0

# To name the class of a fact, which is only shown, and decides nothing.
AXIOM_SHAPE_WORK = 60_000

# To say why a group is not decided. That takes no solving, so this is only a backstop.
AXIOM_REPORT_SECONDS = 2.0

# Many side conditions are false, and those that hold have short proofs: this work for one, and so
# much of it for unfolding.
SIDE_CONDITION_WORK = 150_000
SIDE_CONDITION_UNFOLDING = 12_000

# That a clause follows from the others has a short proof, but a counterexample can be slow to come.
WORK_TO_SHOW_IDLE = 5_000

# The pieces of an axiom may overlap at so many arguments. Each becomes a call in every query.
MOST_OVERLAP = 32

# A clause is split into at most so many implications, since splitting can be exponential.
MOST_IMPLICATIONS = 16

# Terms of a formula that are tried as the witness of an existential. Each costs a proof.
MOST_WITNESS_TERMS = 6

# The same for sums of integer terms.
MOST_ARITHMETIC_WITNESSES = 8

# Each remainder of a period is a witness to try: a short period at first, and at most the longest.
SHORT_PERIOD = 2
LONGEST_PERIOD = 128

# To show that a relation has enough classes or bounds, so many classes, constants, blends of two
# values and measures are tried. Each costs a proof.
MOST_CLASSES = 8
MOST_RELATION_VALUES = 24
MOST_BLENDS = 27
MOST_RELATION_MEASURES = 6

# Simple functions that are tried as a model of a group of axioms. Each costs a proof.
MOST_SIMPLE_MODELS = 16

# An axiom is trusted anyway, so checking it gets a small part of the budget: this for the claim or
# a simple model, this for a contradiction, and so much of that for unfolding.
CONSISTENCY_WORK = 250_000
CONTRADICTION_WORK = 100_000
CONTRADICTION_UNFOLDING = 20_000

# Contradictions show at small arguments and at the numbers that the axioms name. Instances grow
# with the square of the calls, so there are few.
CALLS_AT_SMALL_VALUES = 5
CALLS_AT_LITERALS = 4

# To find a smaller counterexample under axioms: this work, more for each character of the one at
# hand, and never more than the most. It only makes an answer easier to read.
SMALLER_MODEL_WORK = 30_000
SMALLER_MODEL_WORK_PER_CHARACTER = 500
SMALLER_MODEL_MOST_WORK = 120_000
SMALLER_MODEL_ROUNDS = 20

# The ranges that its integers are asked to be in, from the easiest to meet.
SMALLER_MODEL_RANGES = ((-20, 20), (-3, 3), (0, 1))

# To shrink it further by running.
AXIOM_SHRINKING_WORK = 30_000


# --- The prover ---

# While there is more to unfold, an exact model is of passing interest. It gets these rounds, and
# more with each level of unfolding.
ROUNDS_AT_FIRST = 4
ROUNDS_PER_LEVEL = 6

# Inside the fragment the first exact model decides the goal, so it gets many more for each level.
ROUNDS_TO_DECIDE = 60

# With this few definitions due, unfolding them all is cheaper than asking which are needed.
FEW_UNFOLDINGS = 12

# Few proofs need more levels of unfolding than these, and those that need these can be large. So
# they are tried whatever they cost.
SHALLOW_LEVELS = 5

# The share of the budget for deeper unfolding. It is small where `weak` is an answer already.
UNFOLDING_SHARE = 0.4
UNFOLDING_SHARE_IF_DECIDABLE = 0.08

# Where the failing inputs are too large to run, deeper unfolding mostly just makes more of them.
LEVELS_IF_TOO_LARGE = 3

# Cheap proofs come before testing on sample inputs, which waits for this level or this work.
LEVEL_BEFORE_TESTING = 2
WORK_BEFORE_TESTING = 300_000

# Most faults show on the first inputs. The long test waits until a proof has had its chance.
QUICK_TEST_WORK = 40_000
LONG_TEST_WORK = 300_000

# A local function that fails by itself is sought to fail at this many of its calls, with this work
# for each. Few have more calls, and the solver finds such an input soon or never.
MOST_LOCAL_CALLS = 8
WORK_PER_LOCAL_CALL = 150_000

# Inputs that are trees get a last test if nothing else has decided the goal. Each further node
# multiplies their number, so much more work would find little more.
LAST_TEST_WORK = 1_000_000

# Unfolding that has taken all but this share of the budget is hardly ever about to succeed.
SHARE_FOR_LAST_TEST = 0.2
SHARE_BEFORE_LONG_TEST = 1 / 3

# Induction hypotheses in which all arguments get smaller at once. There are exponentially many.
JOINT_HYPOTHESES = 4

# A model leaves a function-valued input partly open. So many other ways to fill it in are run.
MOST_FUNCTION_VARIANTS = 40

# To run one call of a `weak` state, which only decides whether that call is shown.
WORK_PER_WEAK_CALL = 10_000

# When a counterexample is slow to come, lists of fixed lengths are tried: this work for each choice
# of lengths, and none longer than this. Such a query is quick or hopeless.
WORK_PER_FIXED_LENGTHS = 80_000
LONGEST_FIXED_LENGTH = 8

# To find a value on which a fold has a given result: this much work, and more for each unit of the
# result's size. So many of the smallest values are tried first, and building a layer costs this.
WORK_PER_PREIMAGE = 6_000
PREIMAGE_WORK_PER_UNIT = 120
SMALL_PREIMAGES = 40
WORK_PER_LAYER = 4

# Values built from a model's counts can coincide, so this many more are built than are taken.
SPARE_PREIMAGES = 4

# A layer may take so many constructors to come back to its own sort, and its fields are filled in
# at most so many ways. Both grow exponentially.
LAYER_DEPTH = 3
MOST_LAYER_RECIPES = 24

# A sum reaches a result past `LARGEST_SIZE` with one element. A size does not, and unfolding only
# moves the trouble to a child, so it is given up after so many rounds.
HUGE_RESULT_ROUNDS = 16

# Outside the fragment, unfolding stops to ask Z3 again once it has made this many terms.
UNFOLDED_TERMS_PER_MODEL = 600

# Invariants of recursive functions' results have short proofs, so they get this work and these
# rounds. Most goals need none, so they wait for this depth of unfolding.
RESULT_INVARIANT_WORK = 120_000
RESULT_INVARIANT_ROUNDS = 8
RESULT_INVARIANT_DEPTH = 1

# A fold's range is worked out case by case. A constructor with more cases than this is not tried.
MOST_FOLD_CASES = 64

# To show that a case of a fold is a maximum of its children. It is a tiny linear formula.
WORK_PER_HEIGHT_CASE = 20_000

# The checks of a function share a query if there are so many.
FEWEST_SHARED_CHECKS = 2

# With many, that saves so much that each may be labelled by all that was stated before it, in other
# branches too.
MANY_CHECKS = 4

# With few, a query of its own costs little, so the shared one soon leaves a check to that: after
# this work inside the fragment, and this outside, where it finds no counterexample.
WORK_INSIDE_AMONG_FEW_CHECKS = 40_000
WORK_OUTSIDE_AMONG_FEW_CHECKS = 6_000

# To run the smallest inputs there, if a model's own values do not fail.
TEST_WORK_AMONG_FEW_CHECKS = 2_000

# That query gets one obligation's budget for so many checks. Those that it does not come to must
# each evaluate the function again, which costs more in all.
CHECKS_PER_SHARED_BUDGET = 4

# After so many questions in a row that unfolded nothing, each is first put to a window on that
# query. Until then the whole query is about as quick.
QUESTIONS_BEFORE_A_WINDOW = 24

# A window starts with the lemmas of so many questions, which is as far back as most checks look,
# and is replaced after so many more.
WINDOW_LOOKBACK = 4
WINDOW_QUESTIONS = 16

# What a question may take in the window. Once it has missed so many, and an eighth of all, it is
# no longer asked.
WORK_IN_A_WINDOW = 20_000
WINDOW_MISSES = 2

# How hard a check is tried in a shared query. What is unfolded for it burdens the checks after it.
# The work grows with the function's terms, so that a small function's counterexample comes soon.
SHARED_WORK_PER_TERM = 250
LEAST_SHARED_WORK = 40_000
MOST_SHARED_WORK = 500_000

# A search for a proof alone unfolds the lowest ranks first. A rank is the depth of unfolding, plus
# these. For a call that is no cause of the goal's failure: if both an argument and its function
# are causes; if one of them is, or this is a theory's hint; and otherwise.
RANK_ALIKE = 1
RANK_NEAR = 2
RANK_FAR = 4

# For a contract, and for the body of a lemma, of which the contract mostly says all.
RANK_CONTRACT = 1
RANK_HINT = 5

# A theory's hint may bring a quantifier, which burdens every later question.
LEAST_RANK_OF_A_HINT = 4

# For a large recursive body whose contract may be enough. It falls by one with each model in which
# the call is a cause.
RANK_SUMMED_UP = 3

# For a recursion whose results the goal does not speak of; and for one into cases that nothing else
# speaks of, or less if it does not go by cases, but counts, say.
RANK_OTHER_TOPIC = 2
RANK_NEW_CASES = 3
RANK_OTHER_RECURSION = 1

# Up to the first rank, unfolding comes before the theories' lemmas. From the second on it is mostly
# a guess, so the theories first try to build values. Proofs hardly ever need more than the last.
RANK_BEFORE_LEMMAS = 1
RANK_FOR_VALUES = 4
HIGHEST_RANK = 10

# Outside the fragment the theories' lemmas need not run out. After so many rounds of them in a row,
# one more rank is unfolded beside them; and after the most, they miss a turn.
ROUNDS_PER_RANK = 3
MOST_ROUNDS_IN_A_ROW = 12

# Between two questions to Z3 the formula grows by this share, and at least by so many terms, from
# so many further ranks. A rank that has been begun may add this many times as much.
GROWTH_SHARE = 0.1
LEAST_GROWTH = 100
RANKS_AT_ONCE = 2
GROWTH_WITHIN_A_RANK = 5

# A search that spends `WORK_BEFORE_TESTING` on its first levels has too large a formula. A lazy
# proof then gets these shares of what is left, in two turns. Most end in the first, which leaves
# room for induction, lemmas and counterexamples. The second comes when the last share is left.
LAZY_SHARES = (0.3, 0.75)
SHARE_LEFT_FOR_LAZY_PROOF = 0.28

# Once proofs have made more terms than these, and than the function has, the query starts afresh.
MOST_CLUTTER = 7_000

# A contradictory precondition is mostly a slip, with a short proof. Every function pays for this.
VACUITY_WORK = 40_000
VACUITY_ROUNDS = 10
# Rows of small arguments at which a trusted contract is tried. A slip is mostly at 0 or `Nil()`.
CONTRACT_SAMPLES = 8

# To settle a `forall` that a run comes to. One run can come to many.
FORALL_WORK = 60_000

# Explanations ask many small questions. An exact model can take many rounds, and most questions
# need none: these for an entailment, and these to drop a formula from a contradiction.
ENTAILMENT_ROUNDS = 6
CORE_ROUNDS = 1

# Terms are as deep as programs are long. These frames are Python's own, not the C stack's.
RECURSION_LIMIT = 200_000

# Finding lemmas: the search

# With its lemmas written as facts, a proof by rewriting takes a few thousand steps, where the
# solver may take a hundred times as many. It waits about as long as importing its modules takes.
WORK_BEFORE_DIRECT_INDUCTION = 10_000
DIRECT_INDUCTION_WORK = 40_000

# The first search starts once the solver has had this share of the budget for its own induction,
# and gets the next share. Most lemmas are found in it.
SHARE_BEFORE_FIRST_SEARCH = 0.04
FIRST_SEARCH_SHARE = 0.2

# Where lemmas may help, deep unfolding seldom does, so it gets only this much more. Shallow
# unfolding is interrupted by a second search once the last share is spent.
SHARE_BETWEEN_SEARCHES = 0.1
SHARE_BEFORE_SECOND_SEARCH = 0.55

# This much is kept back to say where the search is stuck.
WORK_FOR_A_REPORT = 10_000

# That multiplication commutes takes lemmas three deep. Few proofs that need more are in reach.
DEEPEST_LEMMA = 4

# A hopeless conjecture must leave work for the others. It gets this much for each level below it.
SHARE_PER_LEMMA = 0.12
WORK_PER_CASE_ANALYSIS = 200_000
WORK_PER_LOOKAHEAD = 25_000

# The inductions to try on a conjecture, and how many of them may have lemmas.
MOST_SCHEMES = 4
SCHEMES_WITH_LEMMAS = 2

# Two splits reach the hypothesis of a function that looks at two elements at a time.
LOOKAHEAD_SPLITS = 2
MOST_SPLITS_PER_CASE = 3
MOST_STEPS_PER_CASE = 5

# Instances can bring in terms that match again, without end.
MOST_MATCHES = 24
MOST_INSTANCES_PER_CASE = 10
ROUNDS_OF_INSTANCES = 2
MOST_TYPE_INSTANCES = 16

# Finding lemmas: rewriting

# Rules are not shown to terminate, so these end what does not.
DEEPEST_REWRITING = 150
DEEPEST_CONDITION = 2
PASSES_OVER_A_CASE = 6

# A goal or a body with more nodes than this is left to the solver, whose terms share their parts.
LARGEST_TERM = 10_000

# Elimination takes exponential time, and each disequation doubles it.
MOST_LINEAR_CONSTRAINTS = 60
MOST_DISEQUATIONS = 3

# A query costs a few milliseconds before it does anything that it counts.
WORK_PER_SOLVER_STEP = 4_000
MOST_WORK_PER_SOLVER_STEP = 50_000
ROUNDS_PER_SOLVER_STEP = 8
MOST_INSTANCES_PER_SOLVER_STEP = 30

# Finding lemmas: conjectures

# The ways to use a case's equations, and how many of the resulting conjectures are tried.
MOST_VARIANTS = 8
MOST_GENERALISATIONS = 3

# There are exponentially many ways to rename some occurrences of a term.
LARGEST_TO_RENAME_APART = 40
MOST_RENAMINGS = 25

# Right sides are built from pieces of the left side, so those of size 5 include `f(a) ++ f(b)`.
MOST_LEFT_SIDES = 24
MOST_PATTERN_VARIABLES = 5
LARGEST_RIGHT_SIDE = 5
MOST_RIGHT_SIDES = 300
FINGERPRINT_ROWS = 32

# A right side may be a choice between two terms, if each is seen to be right on this many rows.
FEWEST_ROWS_PER_BRANCH = 5

# Finding lemmas: tests

# Nearly all false conjectures fail on the first rows. The last are for one that may be tried.
TEST_ROWS = (10, 60, 250)

# Small values meet hypotheses more often, and their results are more often in the tables.
SAMPLE_SIZES = (0, 1, 1, 2, 2, 3, 3, 4)
SAMPLES_PER_SIZE = 5
DEEPEST_SAMPLE = 6

# A call that needs more than this has no value in a test.
STEPS_PER_TEST_CALL = 400
DEEPEST_TEST_CALL = 120
TEST_NUMBER_BITS = 256
WORK_PER_TEST_STEP = 2

# More than this would not be read.
LARGEST_SHOWN = 300
MOST_SHOWN_ATTEMPTS = 6

# Matching walks a shared subterm once for each use, which can take exponential time. So each part
# of a pattern that has more nodes than this is charged, for itself and its small parts.
LARGEST_FREE_PATTERN = 30
WORK_PER_LARGE_PATTERN = 10

# To make the calls of a failing condition again, to find its false part. Each level of a recursive
# predicate repeats those below it, so this reaches about a hundred levels.
FALSE_PART_WORK = 200_000

# The goal view tries each case of an open obligation by itself. The user waits for all of them.
MOST_GOAL_CASES = 24
WORK_PER_GOAL_CASE = 120_000

# To work out why a proof holds, for a hover. Beyond these sizes the answer would help nobody.
REASON_WORK = 1_500_000
MOST_REASON_LINES = 6
MOST_PROJECTED_LISTS = 10
MOST_PROJECTED_CONJUNCTS = 16
PROJECTION_ROUNDS = 25

# A hover shows about ten lines without scrolling, each of about this many characters.
MOST_HOVER_FACTS = 6
LONGEST_CASE_TITLE = 70
# Remarks stand in a column after lines that are no longer than this.
WIDEST_ALIGNED_FORMULA = 48

# The search for what a proof does not need starts after this pause in typing. It checks a
# declaration once for each of its first parts. A part that is needed can use up the whole timeout.
QUIET_SECONDS_BEFORE_UNNEEDED = 1.0
MOST_REMOVALS = 16
REMOVAL_SECONDS = 1.0
# A part counts as needed if the proof takes more than this many times the work without it, plus
# the slack, which is about a fifth of a second.
SLOWDOWN_OF_REMOVAL = 2
SLACK_OF_REMOVAL = 80_000

# The prover's unproved guesses that a quick fix tries as lemmas. Each trial can take seconds.
MOST_MISSING_LEMMAS = 2

# The lemmas of a proof that are tried as postconditions. Each trial checks all their callers.
MOST_FOUND_CONTRACTS = 2

# --- Loops ---

# A `forall` over a range with more points than this is left to the solver.
LARGEST_ENUMERATED_RANGE = 20_000

# Of an obligation's budget: for each stage of inference, and for each long search.
SHARE_PER_INFERENCE_STAGE = 0.2
SHARE_PER_LOOP_ATTEMPT = 0.15

# A proof from invariants is short, so a search for one gives up early, and more are inferred.
WORK_PER_LOOP_PROOF = 150_000
WORK_FOR_SIMPLE_GUESSES = 250_000
WORK_PER_HARD_GUESS = 120_000
ROUNDS_PER_GUESS = 6

# The obligations of a function come to a worker in a row, and all need the same invariants.
REMEMBERED_INFERENCES = 12

# Tests find the failures of later iterations. The solver is for those that need rare arguments.
UNROLLED_ITERATIONS = (1, 3)

# So many states of a loop rule out nearly all wrong guesses. They come from many short runs, since
# the states of one run have much in common by chance.
LOOP_STATES = 120
MIDDLE_STATES_PER_RUN = 3
SIZES_OF_SAMPLED_INPUTS = (3, 6, 8, 10, 12, 12, 20)
LONGEST_SAMPLED_ARRAY = 16
WORK_PER_SAMPLED_RUN = 2_500
WORK_FOR_LOOP_STATES = 80_000

# A specification such as the naive `fib` has no value on the larger states, and is still tried.
SHARE_OF_SLOW_SAMPLES = 0.7
WORK_PER_SAMPLE = 300

# Most wrong guesses fail on one of so many states.
FEW_LOOP_STATES = 12

# What it costs to evaluate a guess on the samples, besides the runs themselves.
WORK_PER_GUESSED_NODE = 15
WORK_TO_COMPILE_A_GUESS = 250

# Limits on what is guessed. Each proved guess makes every later query larger.
LARGEST_INLINED_VALUE = 12
DEEPEST_GUESSED_FIELD = 2
MOST_LITERALS_IN_GUESSES = 7
MOST_MULTIPLIED_NUMBERS = 6
MOST_TERMS_OF_AN_EQUATION = 5
LARGEST_COEFFICIENT = 1024
MOST_RESULT_CHOICES = 16
MOST_SIMPLE_GUESSES = 200
MOST_HARD_GUESSES = 10

# State. A name that may stand for more mutable objects than this is refused: each read of it tests
# for all of them. A loop's body is translated two or three times, and so is each loop inside it.
MAX_POINTER_TARGETS = 32
MAX_LOOP_NESTING = 6
