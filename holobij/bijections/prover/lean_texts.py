"""The parts of a Lean file that are the same for every map."""

HEADER = """\
-- {title}
--
-- Written by holobij for Lean 4, with no library. Check it with: lean FILE
-- What is claimed stands at the end. A pointed tree is the subtree at its point and the context
-- around that, which is read upwards: `in_fork_1 c r` is the first part of a fork, beside r.

set_option autoImplicit false
set_option linter.unusedVariables false
set_option linter.unusedSimpArgs false
set_option maxRecDepth 10000
set_option maxHeartbeats 0

namespace Holobij"""

LOOPS = """\
-- A step goes from A or a state, to B or a state. It is repeated while a measure falls.
section
variable {A B S : Type}

def stepsLeft (measure : S → Nat) : B ⊕ S → Nat
  | .inl _ => 0
  | .inr s => measure s + 1

def Falls (measure : S → Nat) : A ⊕ S → B ⊕ S → Prop
  | .inl _, _ => 0 ≤ 0
  | .inr s, next => stepsLeft measure next ≤ measure s

structure Loop (A B S : Type) where
  step : A ⊕ S → B ⊕ S
  measure : S → Nat
  falls : ∀ x, Falls measure x (step x)

def Loop.finish (f : Loop A B S) : B ⊕ S → B
  | .inl b => b
  | .inr s => f.finish (f.step (.inr s))
termination_by y => stepsLeft f.measure y
decreasing_by exact Nat.lt_succ_of_le (f.falls (.inr s))

def Loop.run (f : Loop A B S) (a : A) : B := f.finish (f.step (.inl a))

theorem Loop.undone (f : Loop A B S) (g : Loop B A S) (undoes : ∀ x, g.step (f.step x) = x)
    (a : A) : g.run (f.run a) = a := by
  have retraced : ∀ y, g.run (f.finish y) = g.finish (g.step y) := by
    intro y
    fun_induction f.finish y with
    | case1 b => rfl
    | case2 s later => rw [later, undoes, Loop.finish]
  rw [Loop.run.eq_1 f, retraced, undoes, Loop.finish]

theorem Loop.keeps (f : Loop A B S) {onA : A → Nat} {onB : B → Nat} {onS : S → Nat}
    (kept : ∀ x, Sum.elim onB onS (f.step x) = Sum.elim onA onS x) (a : A) :
    onB (f.run a) = onA a := by
  have finished : ∀ y, onB (f.finish y) = Sum.elim onB onS y := by
    intro y
    fun_induction f.finish y with
    | case1 b => rfl
    | case2 s later => rw [later, kept]; rfl
  rw [Loop.run, finished, kept]; rfl
end"""

LOOP = """\
def {there}_loop := Loop.mk {there}_step {there}_measure {there}_falls
def {there} : {start} → {end} := {there}_loop.run"""

LOOP_UNDONE = """\
theorem {there}_undone : ∀ x, {back} ({there} x) = x :=
  Loop.undone {there}_loop {back}_loop {there}_step_undone"""

LOOP_KEEPS = """\
theorem {there}_keeps{number} : ∀ x, {claim} :=
  Loop.keeps {there}_loop {there}_step_keeps{number}"""

CLAIM = """\
-- The claim.
def forward : {start} → {end} := {there}
def backward : {end} → {start} := {back}
theorem left_inverse (x : {start}) : backward (forward x) = x := {there}_undone x
theorem right_inverse (y : {end}) : forward (backward y) = y := {back}_undone y"""


def comment(text: str) -> str:
    """A user's text, which must stay within one line of comment."""
    return "".join(sign if sign.isprintable() else " " for sign in text)
