(* At most 2w colors on open and closed unit intervals, and the same count for longer ones. See docs/proofs/two.md. *)

Require Import Reals Lra Lia List.
Require Import FirstFit Intervals.
Import ListNotations.
Open Scope R_scope.

(** * The center lemma *)

Section Center.
  Variables (r : run) (s : R).
  Hypothesis by_first_fit : first_fit r.
  Hypothesis lengths : forall I c, In (I, c) r -> 0 < hi I - lo I <= s.

  Definition reaches c a b := exists I y, In (I, c) r /\ has I y /\ a <= y <= b.
  Definition central x c := reaches c (x - s) x /\ reaches c x (x + s).

  Lemma through_is_central I c x : In (I, c) r -> has I x -> central x c.
  Proof. intros M X. pose proof (lengths _ _ M). split; exists I, x; intuition lra. Qed.

  (* The common part of the greedy clique, once it has dealt with the n highest colors, starts as A and ends as B. *)
  Lemma greedy_clique T K n : In (T, K) r -> (n < K)%nat -> exists A a B b,
    In (A, a) r /\ In (B, b) r /\ (K - n <= a /\ K - n <= b)%nat /\ (exists x, from A x /\ upto B x) /\
    forall x, from A x -> upto B x -> has A x /\ has B x /\ forall c, (K - n <= c <= K)%nat -> central x c.
  Proof.
    intros top. induction n as [|n IH]; intros N.
    { exists T, K, T, K. do 3 (split; [auto; lia|]). split.
      - exists ((lo T + hi T) / 2). apply has_iff, has_inside. pose proof (lengths _ _ top). lra.
      - intros x F U. assert (has T x) by now apply has_iff. do 2 (split; [easy|]).
        intros c C. replace c with K by lia. now apply (through_is_central T). }
    destruct IH as (A & a & B & b & MA & MB & high & common & good); [lia|].
    set (d := (K - S n)%nat).
    destruct (support r A a d) as (L & ML & y & Ay & Ly); [easy..|lia|].
    destruct (support r B b d) as (R & MR & z & Bz & Rz); [easy..|lia|].
    assert (cases : (exists M p, In (M, d) r /\ has M p /\ from A p /\ upto B p) \/ ~ upto B y /\ ~ from A z).
    { destruct (decide (before (hi_closed B) y (hi B))); [left; exists L, y; apply has_iff in Ay; tauto|].
      destruct (decide (before (lo_closed A) (lo A) z)); [left; exists R, z; apply has_iff in Bz; tauto|]. now right. }
    destruct cases as [(M & p & MM & Mp & Ap & Bp)|[By Az]].
    - (* An interval of this color meets the common part, and joins the clique. *)
      apply has_iff in Mp.
      assert (starts : exists A' a', In (A', a') r /\ (d <= a')%nat /\ (A' = A \/ A' = M) /\
                                     forall x, from A' x -> from A x /\ from M x).
      { destruct (from_nested A M); [exists A, a|exists M, d]; repeat split; auto; lia. }
      assert (ends : exists B' b', In (B', b') r /\ (d <= b')%nat /\ (B' = B \/ B' = M) /\
                                   forall x, upto B' x -> upto B x /\ upto M x).
      { destruct (upto_nested B M); [exists B, b|exists M, d]; repeat split; auto; lia. }
      destruct starts as (A' & a' & ? & ? & EA & FA), ends as (B' & b' & ? & ? & EB & UB).
      exists A', a', B', b'. do 3 (split; [easy|]). split; [exists p; destruct EA, EB; subst; tauto|].
      intros x F U. apply FA in F. apply UB in U. assert (has M x) by now apply has_iff.
      destruct (good x) as (? & ? & higher); [easy..|]. do 2 (split; [destruct EA, EB; congruence|]).
      intros c C. destruct (Nat.eq_dec c d) as [->|]; [now apply (through_is_central M)|apply higher; lia].
    - (* Otherwise A finds its support on one side of the common part, and B on the other. *)
      exists A, a, B, b. do 4 (split; [auto; lia|]). intros x F U.
      destruct (good x F U) as (Ax & Bx & higher). do 2 (split; [easy|]).
      intros c C. destruct (Nat.eq_dec c d) as [->|]; [|apply higher; lia].
      pose proof (not_upto B x y By U). pose proof (not_from A x z Az F).
      pose proof (lengths _ _ MA). pose proof (lengths _ _ MB). apply has_within in Ax, Ay, Bx, Bz.
      split; [exists R, z|exists L, y]; do 2 (split; [easy|]); lra.
  Qed.

  Definition through x c := exists I, In (I, c) r /\ has I x.
  Definition flanks x c := exists L y R z, In (L, c) r /\ In (R, c) r /\ has L y /\ has R z /\
    x - s <= y /\ hi L <= x <= lo R /\ z <= x + s.

  Lemma center T K : In (T, K) r -> exists x, forall c, (1 <= c <= K)%nat -> through x c \/ flanks x c.
  Proof.
    intros top. destruct K as [|K]; [exists 0; lia|].
    destruct (greedy_clique T (S K) K top) as (A & a & B & b & _ & _ & _ & (x & F & U) & good); [lia|].
    exists x. intros c C. destruct (good x F U) as (_ & _ & all).
    destruct (all c) as [(L & y & ML & Ly & Y) (R & z & MR & Rz & Z)]; [lia|].
    destruct (decide (holds L x)) as [|Lx]; [left; now exists L|].
    destruct (decide (holds R x)) as [|Rx]; [left; now exists R|].
    pose proof (misses_left L x y Ly Lx). pose proof (misses_right R x z Rz Rx).
    right. exists L, y, R, z. do 4 (split; [easy|]). lra.
  Qed.
End Center.

(** * Counting *)

Section Counting.
  Local Open Scope nat_scope.

  Definition hits (points : list R) I := length (filter (holds I) points).
  Definition total (f : interval * nat -> nat) (r : run) := list_sum (map f r).

  Lemma hits_one points I p : In p points -> has I p -> 1 <= hits points I.
  Proof.
    intros M P. assert (F : In p (filter (holds I) points)) by now apply filter_In.
    unfold hits. destruct (filter _ _); simpl; [easy|lia].
  Qed.

  Lemma hits_app p q I : hits (p ++ q) I = hits p I + hits q I.
  Proof. unfold hits. now rewrite filter_app, length_of_app. Qed.

  Lemma total_one f a r : In a r -> f a <= total f r.
  Proof. unfold total. induction r; simpl; [easy|]. intros [->|M]; [|apply IHr in M]; lia. Qed.

  Lemma total_two f a b r : In a r -> In b r -> a <> b -> f a + f b <= total f r.
  Proof.
    induction r as [|c r IH]; [easy|]. change (total f (c :: r)) with (f c + total f r).
    intros [A|A] [B|B] N; subst; [easy|apply (total_one f) in B|apply (total_one f) in A|specialize (IH A B N)]; lia.
  Qed.

  Lemma total_le f g h r : (forall a, f a + g a <= h a) -> total f r + total g r <= total h r.
  Proof. intros H. unfold total. induction r as [|a]; simpl; [|specialize (H a)]; lia. Qed.

  Lemma hits_by_point points r w : (forall x, load r x <= w) ->
    total (fun a => hits points (fst a)) r <= length points * w.
  Proof.
    intros W. induction points as [|p points IH]; [clear W; now induction r|].
    enough (total (fun a => hits (p :: points) (fst a)) r = load r p + total (fun a => hits points (fst a)) r)
      by (specialize (W p); simpl length; lia).
    clear. unfold total, load, hits. induction r as [|a]; simpl in *; [easy|]. destruct (holds _ p); simpl; lia.
  Qed.

  (* If every color holds two of the points, there are at most half as many colors as points times w. *)
  Lemma double_count points r w K : (forall x, load r x <= w) ->
    (forall c, 1 <= c <= K -> (exists I, In (I, c) r /\ 2 <= hits points I) \/
       exists L R, In (L, c) r /\ In (R, c) r /\ L <> R /\ 1 <= hits points L /\ 1 <= hits points R) ->
    2 * K <= length points * w.
  Proof.
    intros W two.
    pose (part (keep : nat -> bool) (a : interval * nat) := if keep (snd a) then hits points (fst a) else 0).
    assert (low : 2 * K <= total (part (fun c => c <=? K)) r).
    { induction K as [|K IH]; [lia|].
      assert (2 * K <= total (part (fun c => c <=? K)) r) by (apply IH; intros; apply two; lia).
      assert (2 <= total (part (fun c => c =? S K)) r).
      { destruct (two (S K)) as [(I & M & ?)|(L & R & ML & MR & ? & ? & ?)]; [lia|..].
        - rewrite <- (total_one _ _ _ M). unfold part. simpl. now rewrite Nat.eqb_refl.
        - rewrite <- (total_two _ _ _ _ ML MR) by congruence. unfold part. simpl. rewrite Nat.eqb_refl. lia. }
      rewrite <- (total_le (part (fun c => c <=? K)) (part (fun c => c =? S K))); [lia|].
      intros a. unfold part.
      destruct (Nat.leb_spec (snd a) K), (Nat.eqb_spec (snd a) (S K)), (Nat.leb_spec (snd a) (S K)); lia. }
    rewrite <- (hits_by_point points r w W), <- (total_le (part (fun c => c <=? K)) (fun _ => 0)); [lia|].
    intros a. unfold part. destruct (snd a <=? K); lia.
  Qed.
End Counting.

(** * The theorem *)

Definition clear_of x eps e := e = x \/ e < x - eps \/ x + eps < e.

Lemma shrink_past x e eps : 0 < eps -> exists d, 0 < d <= eps /\ clear_of x d e.
Proof.
  intros. unfold clear_of. destruct (Rtotal_order e x) as [|[|]].
  - exists (Rmin eps ((x - e) / 2)). apply Rmin_case_strong; lra.
  - exists eps. lra.
  - exists (Rmin eps ((e - x) / 2)). apply Rmin_case_strong; lra.
Qed.

Lemma epsilon (r : run) x : exists eps, 0 < eps < 1 /\
  forall I c, In (I, c) r -> clear_of x eps (lo I) /\ clear_of x eps (hi I).
Proof.
  induction r as [|[J d] r (eps & E & others)]; [exists (1 / 2); split; [lra|easy]|].
  destruct (shrink_past x (lo J) eps) as (e1 & ? & ?); [lra|].
  destruct (shrink_past x (hi J) e1) as (e2 & ? & ?); [lra|].
  exists e2. split; [lra|]. intros I c [[= <- _]|M]; [|apply others in M]; unfold clear_of in *; lra.
Qed.

Theorem at_most_2w : the_bound.
Proof.
  intros r w FF unit W T K top.
  destruct (center r 1 FF) with (T := T) (K := K) as (x & colors); [intros I c M; destruct (unit I c M); lra|easy|].
  destruct (epsilon r x) as (eps & E & far).
  enough (2 * K <= length ([x - 1] ++ [x - eps] ++ [x + eps] ++ [x + 1])%R * w)%nat by (simpl in *; lia).
  apply (double_count _ r w K W). intros c C.
  assert (hit : forall I p, has I p -> (1 <= hits [p] I)%nat) by (intros I p; apply hits_one; now left).
  destruct (colors c C) as [(I & M & X)|(L & y & R & z & ML & MR & Y & Z & sides)].
  - left. exists I. split; [easy|]. rewrite !hits_app.
    destruct (unit I c M) as [U same], (far I c M) as [Lo Hi]. unfold clear_of in *.
    assert (two : has I (x - eps) /\ has I (x + eps) \/ has I (x - 1) /\ has I (x - eps) \/
                  has I (x + eps) /\ has I (x + 1)).
    { apply has_iff in X. destruct X as [F B]. apply before_iff in F, B.
      destruct F as [|[? closed]]; [destruct B as [|[? closed]]|].
      - left. split; apply has_inside; lra.
      - right. left.
        split; [apply has_iff; split; apply before_iff; [right; split; [lra|congruence]|]|apply has_inside]; lra.
      - right. right. split; [apply has_inside; lra|].
        apply has_iff; split; apply before_iff; [|right; split; [|congruence]]; lra. }
    destruct two as [[P Q]|[[P Q]|[P Q]]]; apply hit in P, Q; lia.
  - right. exists L, R. rewrite !hits_app. do 2 (split; [easy|]).
    destruct (unit L c ML) as [UL _], (unit R c MR) as [UR _].
    pose proof (has_within _ _ Y). pose proof (has_within _ _ Z).
    assert (left : has L (x - eps) \/ has L (x - 1)).
    { destruct (Req_dec (hi L) x); [left; apply has_inside; lra|right].
      apply has_iff in Y. apply has_iff. split; [apply before_iff; lra|].
      destruct (Req_dec y (x - 1)) as [<-|]; [easy|apply before_iff; lra]. }
    assert (right : has R (x + eps) \/ has R (x + 1)).
    { destruct (Req_dec (lo R) x); [left; apply has_inside; lra|right].
      apply has_iff in Z. apply has_iff. split; [|apply before_iff; lra].
      destruct (Req_dec z (x + 1)) as [<-|]; [easy|apply before_iff; lra]. }
    split; [intros ->; lra|]. destruct left as [P|P], right as [Q|Q]; apply hit in P, Q; lia.
Qed.

(** * Longer intervals, and half-open ones *)

(* An interval that meets a ladder holds one of its rungs, unless it can slip between two. *)
Lemma holds_a_rung I start step n y : 0 < step -> step < hi I - lo I \/ step <= hi I - lo I /\ closed I ->
  has I y -> start <= y <= start + INR n * step -> exists j, (j <= n)%nat /\ has I (start + INR j * step).
Proof.
  intros positive long Y. induction n as [|n IH]; intros range.
  { exists O. split; [easy|]. now replace (start + INR 0 * step) with y by (simpl in *; lra). }
  destruct (Rle_lt_dec y (start + INR n * step)).
  { destruct IH as (j & ? & ?); [lra|]. exists j. auto. }
  destruct (decide (holds I (start + INR n * step))) as [|below]; [exists n; auto|].
  exists (S n). split; [easy|]. destruct (decide (holds I (start + INR (S n) * step))) as [|above]; [easy|].
  pose proof (misses_right I _ y Y below). pose proof (misses_left I _ y Y above). rewrite S_INR in *.
  destruct long as [|(? & _ & ?)]; [lra|]. apply has_iff. split; apply before_iff; [lra|right; split; [lra|easy]].
Qed.

(* The points are n + 1 rungs from x - s to x + s, and x once more. *)
Theorem bounded_lengths : the_ladder_bound.
Proof.
  intros s n r w FF family W T K top. unfold lengths_up_to in family.
  destruct (center r s FF) with (T := T) (K := K) as (x & colors); [intros I c M; destruct (family I c M); lra|easy|].
  assert (1 <= s /\ 0 < INR n) by (destruct (family T K top); lra).
  pose (step := 2 * s / INR n). assert (span : INR n * step = 2 * s) by (unfold step; field; lra).
  pose (rungs := map (fun j => x - s + INR j * step) (seq 0 (S n))).
  assert (hit : forall I c y, In (I, c) r -> has I y -> x - s <= y <= x + s -> (1 <= hits rungs I)%nat).
  { intros I c y M Y range. destruct (holds_a_rung I (x - s) step n y) as (j & ? & J); [nra| |easy|lra|].
    - destruct (family I c M) as [? [|[]]]; [left; nra|right; split; [nra|easy]].
    - apply (hits_one _ _ _ (in_map (fun j => x - s + INR j * step) _ j (proj2 (in_seq (S n) 0 j) ltac:(lia))) J). }
  apply Nat.div_le_lower_bound; [easy|].
  replace (n + 2)%nat with (length (rungs ++ [x]))
    by (unfold rungs; rewrite length_of_app, length_of_map, length_of_seq; simpl; lia).
  apply (double_count _ r w K W). intros c C.
  destruct (colors c C) as [(I & M & X)|(L & y & R & z & ML & MR & Y & Z & sides)].
  - left. exists I. split; [easy|]. rewrite hits_app.
    pose proof (hit I c x M X ltac:(lra)). pose proof (hits_one [x] I x (in_eq _ _) X). lia.
  - right. exists L, R. rewrite !hits_app. do 2 (split; [easy|]).
    pose proof (has_within _ _ Y). pose proof (has_within _ _ Z).
    pose proof (hit L c y ML Y ltac:(lra)). pose proof (hit R c z MR Z ltac:(lra)).
    split; [intros ->; destruct (family R c MR); lra|lia].
Qed.

Corollary unit_with_any_ends : the_bound_with_any_ends.
Proof.
  intros r w FF unit. apply (bounded_lengths 1 3%nat r w FF).
  intros I c M. apply unit in M. unfold lengths_up_to. simpl. lra.
Qed.

Corollary closed_up_to_k_less_a_half : the_bound_for_closed.
Proof.
  intros k r w FF family W T K top. destruct k as [|k]; [destruct (family T K top) as [_ []]; simpl in *; lra|].
  replace (2 * S k + 1)%nat with (S (k + k) + 2)%nat by lia.
  apply (bounded_lengths (INR (S k) - 1 / 2) _ r w FF) with (I := T); [|easy..].
  intros I c M. destruct (family I c M). split; [easy|]. right. split; [|easy]. rewrite !S_INR, plus_INR. lra.
Qed.
