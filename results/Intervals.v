(* Facts about intervals and runs that several proofs use. *)

Require Import Reals Lra Lia List.
Require Import FirstFit.
Import ListNotations.
Open Scope R_scope.

Definition has I x := holds I x = true.
Definition from I x := before (lo_closed I) (lo I) x = true.
Definition upto I x := before (hi_closed I) x (hi I) = true.

Lemma before_iff b x y : before b x y = true <-> x < y \/ x = y /\ b = true.
Proof. unfold before. destruct (Rlt_dec x y), (Req_EM_T x y); intuition (lra || congruence). Qed.

Lemma has_iff I x : has I x <-> from I x /\ upto I x.
Proof. apply Bool.andb_true_iff. Qed.

Ltac unfold_ends := rewrite ?has_iff in *; unfold from, upto in *; rewrite ?before_iff in *.

Lemma has_within I x : has I x -> lo I <= x <= hi I.
Proof. intros. unfold_ends. lra. Qed.

Lemma has_inside I x : lo I < x < hi I -> has I x.
Proof. intros. unfold_ends. lra. Qed.

Lemma has_between I x y z : has I x -> has I z -> x <= y <= z -> has I y.
Proof.
  intros X Z H. destruct (Req_dec x y), (Req_dec y z); try congruence.
  apply has_within in X, Z. apply has_inside. lra.
Qed.

Lemma misses_left I x y : has I y -> ~ has I x -> y <= x -> hi I <= x.
Proof.
  intros Y X H. apply Rnot_lt_le. intro. destruct (Req_dec y x); [congruence|].
  apply has_within in Y. apply X, has_inside. lra.
Qed.

Lemma misses_right I x y : has I y -> ~ has I x -> x <= y -> x <= lo I.
Proof.
  intros Y X H. apply Rnot_lt_le. intro. destruct (Req_dec y x); [congruence|].
  apply has_within in Y. apply X, has_inside. lra.
Qed.

Lemma not_from I x y : ~ from I y -> from I x -> y <= x.
Proof. intros Y X. apply Rnot_lt_le. intro. apply Y. unfold_ends. lra. Qed.

Lemma not_upto I x y : ~ upto I y -> upto I x -> x <= y.
Proof. intros Y X. apply Rnot_lt_le. intro. apply Y. unfold_ends. lra. Qed.

Lemma from_nested I J : (forall x, from I x -> from J x) \/ (forall x, from J x -> from I x).
Proof.
  destruct (Rtotal_order (lo I) (lo J)) as [|[E|]]; [right| |left]; try (intros; unfold_ends; lra).
  destruct (lo_closed I) eqn:B; [right|left]; intros; unfold_ends; rewrite E, B in *; intuition congruence.
Qed.

Lemma upto_nested I J : (forall x, upto I x -> upto J x) \/ (forall x, upto J x -> upto I x).
Proof.
  destruct (Rtotal_order (hi I) (hi J)) as [|[E|]]; [left| |right]; try (intros; unfold_ends; lra).
  destruct (hi_closed I) eqn:B; [right|left]; intros; unfold_ends; rewrite E, B in *; intuition congruence.
Qed.

Lemma decide (b : bool) : b = true \/ b <> true.
Proof. destruct b; auto. Qed.

Lemma support r I c d : first_fit r -> In (I, c) r -> (1 <= d < c)%nat -> taken r I d.
Proof.
  induction 1 as [|r J e _ IH _ _ below]; [easy|]. intros [E|M] D.
  - inversion E; subst. destruct (below d D) as (L & ? & ?). exists L. simpl. auto.
  - destruct (IH M D) as (L & ? & ?). exists L. simpl. auto.
Qed.

(* The library has these three, but Coq 8.16 and Rocq 9 name them differently. *)
Lemma length_of_app {A} (l r : list A) : length (l ++ r) = (length l + length r)%nat.
Proof. induction l; simpl; auto. Qed.

Lemma length_of_map {A B} (f : A -> B) l : length (map f l) = length l.
Proof. induction l; simpl; auto. Qed.

Lemma length_of_seq n : forall start, length (seq start n) = n.
Proof. induction n; simpl; auto. Qed.
