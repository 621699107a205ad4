(* Open and closed unit intervals can force 2w colors, for every w >= 2. See docs/proofs/two.md. *)

Require Import Reals Lra Lia List.
Require Import FirstFit Intervals.
Import ListNotations.
Open Scope R_scope.

(* Layers are listed from the highest color down, and arrive from the lowest up. *)
Fixpoint stack (layers : list (list interval)) : run :=
  match layers with [] => [] | layer :: lower => map (fun I => (I, length layers)) layer ++ stack lower end.
Definition disjoint := ForallOrdPairs (fun I J => ~ meet I J).
Definition rests_on upper lower := Forall (fun I => Exists (meet I) lower) upper.
Fixpoint wall layers :=
  match layers with [] => True | layer :: lower => disjoint layer /\ Forall (rests_on layer) lower /\ wall lower end.

Lemma in_stack layers I c : In (I, c) (stack layers) -> (c <= length layers)%nat /\ In I (concat layers).
Proof.
  induction layers as [|layer lower IH]; [easy|]. simpl. rewrite !in_app_iff, in_map_iff.
  intros [(J & [= -> <-] & ?)|M]; [|apply IH in M]; intuition lia.
Qed.

Lemma taken_in_stack I layers c :
  Forall (Exists (meet I)) layers -> (1 <= c <= length layers)%nat -> taken (stack layers) I c.
Proof.
  induction 1 as [|layer lower here _ IH]; simpl; intros C; [lia|].
  destruct (Nat.eq_dec c (S (length lower))) as [->|].
  - apply Exists_exists in here. destruct here as (J & ? & ?). exists J. rewrite in_app_iff, in_map_iff. eauto 6.
  - destruct IH as (J & ? & ?); [lia|]. exists J. rewrite in_app_iff. auto.
Qed.

Lemma wall_is_first_fit layers : wall layers -> first_fit (stack layers).
Proof.
  induction layers as [|layer lower IH]; [constructor|]. intros (apart & rests & below). simpl.
  induction apart as [|I layer alone _ rest]; [auto|]. simpl. constructor; [|lia|..].
  - apply rest. revert rests. apply Forall_impl. intros ?. apply Forall_inv_tail.
  - intros (J & M & touch). rewrite in_app_iff, in_map_iff in M. rewrite Forall_forall in alone.
    destruct M as [(? & [= ->] & M)|M]; [now apply (alone J)|apply in_stack in M; lia].
  - intros d D. destruct (taken_in_stack I lower d) as (J & ? & ?); [|lia|exists J; rewrite in_app_iff; auto].
    revert rests. apply Forall_impl. intros ?. apply Forall_inv.
Qed.

Lemma all_copies {A} (P : A -> Prop) a n rest : P a -> Forall P rest -> Forall P (repeat a n ++ rest).
Proof. induction n; simpl; auto. Qed.

Lemma wall_of_copies layer n lower : disjoint layer -> rests_on layer layer -> Forall (rests_on layer) lower ->
  wall lower -> wall (repeat layer n ++ lower).
Proof. induction n; simpl; auto using all_copies. Qed.

Lemma load_of_copies layer n lower x :
  load (stack (repeat layer n ++ lower)) x
  = (length (filter (fun I => holds I x) layer) * n + load (stack lower) x)%nat.
Proof.
  assert (one : forall c, load (map (fun I => (I, c)) layer) x = length (filter (fun I => holds I x) layer)).
  { intros c. unfold load. induction layer as [|I]; simpl; [|destruct (holds I x); simpl]; auto. }
  induction n; simpl; [lia|]. unfold load in *. rewrite filter_app, length_of_app, one. lia.
Qed.

Definition Closed x := Build_interval x (x + 1) true true.
Definition Open x := Build_interval x (x + 1) false false.

(* For omega 2h + odd, where odd is 0 or 1. *)
Definition tight h odd :=
  repeat [Closed 3] h ++ repeat [Closed 2] h ++ repeat [Closed 1; Closed 4] (h + odd) ++
  repeat [Closed 0; Open 2; Open 3; Closed 5] h ++ repeat [Open 0; Open 1; Open 2; Open 3; Open 4; Open 5] odd ++ [].

Ltac holds_at :=
  apply has_iff; split; apply before_iff; simpl; first [left; lra|right; split; [lra|reflexivity]].
Ltac meets := match goal with |- meet ?I _ =>
  first [exists (lo I + 1 / 2); split; holds_at|exists (lo I); split; holds_at|exists (hi I); split; holds_at] end.
Ltac meets_one := first [apply Exists_cons_hd; meets|apply Exists_cons_tl; meets_one].

Lemma tight_is_wall h odd : wall (tight h odd).
Proof.
  unfold tight. repeat apply wall_of_copies; repeat apply all_copies;
    repeat (apply Forall_cons || apply Forall_nil || apply FOP_cons || apply FOP_nil); try easy; try meets_one.
  all: intros (x & P & Q); apply has_iff in P, Q; destruct P as [P1 P2], Q as [Q1 Q2].
  all: apply before_iff in P1, P2, Q1, Q2; simpl in *; intuition (lra || easy).
Qed.

Lemma tight_load h odd x : (1 <= h)%nat -> (odd <= 1)%nat -> (load (stack (tight h odd)) x <= 2 * h + odd)%nat.
Proof.
  intros. unfold tight. rewrite !load_of_copies. change (load (stack []) x) with 0%nat.
  assert (places : x < 0 \/ x = 0 \/ 0 < x < 1 \/ x = 1 \/ 1 < x < 2 \/ x = 2 \/ 2 < x < 3 \/ x = 3 \/
                   3 < x < 4 \/ x = 4 \/ 4 < x < 5 \/ x = 5 \/ 5 < x < 6 \/ x = 6 \/ 6 < x) by lra.
  assert (lt : forall b p q, p < q -> before b p q = true) by (intros; apply before_iff; auto).
  assert (eq : forall b p q, p = q -> before b p q = b).
  { intros. unfold before. destruct (Rlt_dec p q), (Req_EM_T p q); easy || lra. }
  assert (gt : forall b p q, q < p -> before b p q = false).
  { intros. unfold before. destruct (Rlt_dec p q), (Req_EM_T p q); easy || lra. }
  cbn [filter]. unfold holds. cbn [lo hi lo_closed hi_closed Closed Open].
  repeat match goal with H : _ \/ _ |- _ => destruct H end.
  all: repeat match goal with |- context [before ?b ?p ?q] =>
    first [rewrite (lt b p q) by lra|rewrite (gt b p q) by lra|rewrite (eq b p q) by lra] end; simpl; lia.
Qed.

Theorem reaches_2w : the_bound_is_reached.
Proof.
  intros w W. pose proof (Nat.div_mod w 2) as halves. pose proof (Nat.mod_upper_bound w 2) as parity.
  generalize dependent (w mod 2). generalize (w / 2)%nat. intros h odd halves parity.
  exists (stack (tight h odd)). split; [apply wall_is_first_fit, tight_is_wall|]. split; [|split].
  - intros I c M. apply in_stack in M. destruct M as [_ M]. revert I M. apply Forall_forall, Forall_concat.
    unfold tight. repeat apply all_copies; repeat constructor.
  - intros x. rewrite tight_load; lia.
  - exists (Closed 3). replace (2 * w)%nat with (length (tight h odd)).
    + destruct h; [lia|now left].
    + unfold tight. rewrite !length_of_app, !repeat_length. simpl. lia.
Qed.
