(* What is proved about FirstFit: every definition and every final statement. No other file need be read to know it.
   Theorems.v proves `everything`. scripts/formal checks all the files, and prints what each theorem assumes.
   docs/proofs/two.md and docs/proofs/five.md have the proofs in words. *)

Require Import Reals List.
Import ListNotations.
Open Scope R_scope.

(** * FirstFit *)

Record interval := { lo : R; hi : R; lo_closed : bool; hi_closed : bool }.
Definition before (or_equal : bool) (x y : R) := if Rlt_dec x y then true else if Req_EM_T x y then or_equal else false.
Definition holds (I : interval) (x : R) := andb (before (lo_closed I) (lo I) x) (before (hi_closed I) x (hi I)).
Definition meet I J := exists x, holds I x = true /\ holds J x = true.

(* A run lists the intervals with their colors, the latest first. Each takes the least color that is not taken. *)
Definition run := list (interval * nat).
Definition taken (earlier : run) I c := exists J, In (J, c) earlier /\ meet I J.
Inductive first_fit : run -> Prop :=
| nothing : first_fit []
| arrival earlier I c : first_fit earlier -> (1 <= c)%nat -> ~ taken earlier I c ->
    (forall d, (1 <= d < c)%nat -> taken earlier I d) -> first_fit ((I, c) :: earlier).

Definition load (r : run) x := length (filter (fun a => holds (fst a) x) r).
Definition bounded (family : interval -> Prop) (bound : nat -> nat) := forall r w, first_fit r ->
  (forall I c, In (I, c) r -> family I) -> (forall x, load r x <= w)%nat ->
  forall I c, In (I, c) r -> (c <= bound w)%nat.

(** * Families *)

Definition nonempty I := exists x, holds I x = true.
Definition closed I := lo_closed I = true /\ hi_closed I = true.
Definition closed_interval I := lo I < hi I /\ lo_closed I = true /\ hi_closed I = true.
Definition open_or_closed_unit I := hi I = lo I + 1 /\ lo_closed I = hi_closed I.
Definition lengths_up_to s I := 1 <= hi I - lo I <= s.

(** * Open and closed unit intervals: exactly 2w colors *)

Definition the_bound := bounded open_or_closed_unit (fun w => 2 * w)%nat.
Definition the_bound_is_reached := forall w, (2 <= w)%nat -> exists r, first_fit r /\
  (forall I c, In (I, c) r -> open_or_closed_unit I) /\ (forall x, load r x <= w)%nat /\ exists I, In (I, 2 * w)%nat r.

(** * Lengths from 1 to s *)

Definition the_ladder_bound := forall s n,
  bounded (fun I => lengths_up_to s I /\ (2 * s < INR n \/ 2 * s <= INR n /\ closed I)) (fun w => (n + 2) * w / 2)%nat.
Definition the_bound_with_any_ends := bounded (fun I => hi I = lo I + 1) (fun w => 5 * w / 2)%nat.
Definition the_bound_for_closed := forall k,
  bounded (fun I => closed I /\ lengths_up_to (INR k - 1 / 2) I) (fun w => (2 * k + 1) * w / 2)%nat.

(** * Any length: the ratio is exactly 5 *)

Definition the_bound_5w_less_8 := bounded nonempty (fun w => Nat.max (2 * w) (5 * w - 8)).
Definition the_bound_5w := bounded nonempty (fun w => 5 * w)%nat.
Definition five_is_approached := forall ratio, ratio < 5 -> exists w0, forall w, (w0 <= w)%nat ->
  exists r, first_fit r /\ (forall I c, In (I, c) r -> closed_interval I) /\ (forall x, load r x <= w)%nat /\
  exists I c, In (I, c) r /\ ratio * INR w < INR c.
Definition five_is_the_ratio := forall ratio, 5 <= ratio <-> forall r w, first_fit r ->
  (forall I c, In (I, c) r -> nonempty I) -> (forall x, load r x <= w)%nat ->
  forall I c, In (I, c) r -> INR c <= ratio * INR w.

Definition everything := the_bound /\ the_bound_is_reached /\
  the_ladder_bound /\ the_bound_with_any_ends /\ the_bound_for_closed /\
  the_bound_5w_less_8 /\ the_bound_5w /\ five_is_approached /\ five_is_the_ratio.
