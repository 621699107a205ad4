(* For every r < 5, FirstFit can be made to use rw colors at every large w. See docs/proofs/five.md.
   Its five tests are cap_line here, and the induction on k is cap_makes_walls. S is strong, the start is strong_1,
   the step is stronger, and the end is walls_of_every_height. *)

Require Import Reals Lra Lia List.
Require Import FirstFit Intervals.
Import ListNotations.
Open Scope R_scope.

(** * Laying runs side by side. The line is read forward if s is true, and else backward. *)

Definition along (s : bool) x := if s then x else - x.
Definition span (s : bool) a b := Build_interval (if s then a else - b) (if s then b else - a) true true.
Definition laid s a b k (r : run) := first_fit r /\
  forall I c, In (I, c) r -> (c <= k)%nat /\ closed_interval I /\ forall x, has I x -> a < along s x < b.

Lemma has_span s a b x : has (span s a b) x <-> a <= along s x <= b.
Proof. rewrite has_iff. unfold from, upto. rewrite !before_iff. destruct s; simpl; intuition lra. Qed.

Lemma along_twice s x : along s (along s x) = x.
Proof. destruct s; simpl; lra. Qed.

Lemma along_back s x : along (negb s) x = - along s x.
Proof. destruct s; simpl; lra. Qed.

Lemma closed_has I : closed_interval I -> has I ((lo I + hi I) / 2).
Proof. intros [? _]. apply has_inside. lra. Qed.

Lemma load_app r r' x : load (r ++ r') x = (load r x + load r' x)%nat.
Proof. unfold load. now rewrite filter_app, length_of_app. Qed.

Lemma load_outside s a b k r x : laid s a b k r -> a < along s x < b \/ load r x = 0%nat.
Proof.
  intros [_ H]. unfold load. destruct (filter _ r) as [|[I c] l] eqn:E; [now right|left].
  assert (M : In (I, c) ((I, c) :: l)) by now left. rewrite <- E in M. apply filter_In in M as [M X]. now apply (H I c).
Qed.

Lemma laid_more s a b k r a' b' k' : laid s a b k r -> a' <= a -> b <= b' -> (k <= k')%nat -> laid s a' b' k' r.
Proof. intros [F H] ? ? ?. split; [easy|]. intros I c (? & ? & X)%H. split; [lia|]. split; [easy|]. intros x ?%X. lra. Qed.

Lemma laid_back s a b k r : laid (negb s) (- b) (- a) k r -> laid s a b k r.
Proof.
  intros [F H]. split; [easy|]. intros I c (? & ? & X)%H. do 2 (split; [easy|]). intros x Y%X. rewrite along_back in Y. lra.
Qed.

Lemma laid_app s a m b k r r' : a <= m <= b -> laid s a m k r -> laid s m b k r' -> laid s a b k (r ++ r').
Proof.
  intros between L L'. split.
  - destruct L as [F H], L' as [F' H']. induction F as [|r I c _ IH ? free below]; [easy|]. simpl. constructor; [|easy|..].
    + apply IH. intros. apply H. now right.
    + intros (J & [M|M]%in_app_or & touch); [apply free; now exists J|]. destruct touch as (x & X & Y).
      apply (H I c (or_introl eq_refl)) in X. apply (H' J c M) in Y. lra.
    + intros d (J & ? & ?)%below. exists J. auto using in_or_app.
  - intros I c [M|M]%in_app_or; [apply (laid_more _ _ _ _ _ a b k) in L|apply (laid_more _ _ _ _ _ a b k) in L'];
      try (lra || lia); [now apply L|now apply L'].
Qed.

Fixpoint block (I : interval) k h : run := match h with O => [] | S h => (I, S (k + h)) :: block I k h end.

Lemma in_block I k h J c : In (J, c) (block I k h) <-> J = I /\ (k < c <= k + h)%nat.
Proof.
  induction h; simpl; [lia|]. rewrite IHh. split; [intros [[= <- <-]|[]]; split; auto; lia|].
  intros [-> ?]. destruct (Nat.eq_dec c (S (k + h))); [left; congruence|right; split; auto; lia].
Qed.

Lemma load_block I k h x : has I x /\ load (block I k h) x = h \/ ~ has I x /\ load (block I k h) x = 0%nat.
Proof.
  unfold has, load. destruct (holds I x) eqn:E; [left|right]; (split; [easy|]); induction h; simpl; rewrite ?E; simpl; auto.
Qed.

Lemma laid_block s a b k r p q h : laid s a b k r -> a < p < q -> q < b ->
  (forall c, (1 <= c <= k)%nat -> taken r (span s p q) c) -> laid s a b (k + h) (block (span s p q) k h ++ r).
Proof.
  intros [F H] ? ? below. set (I := span s p q) in *.
  assert (C : closed_interval I) by (destruct s; repeat split; simpl; lra). split.
  - induction h; [easy|]. simpl. constructor; [easy|lia|..].
    + intros (J & [M%in_block|M%H]%in_app_or & _); lia.
    + intros d D. destruct (Nat.le_gt_cases d k).
      * destruct (below d) as (J & ? & ?); [lia|]. exists J. auto using in_or_app.
      * exists I. split; [apply in_or_app; left; apply in_block; split; [easy|lia]|]. eexists. split; now apply closed_has.
  - intros J c [[-> ?]%in_block|[]%H]%in_app_or; (split; [lia|]); [|easy]. split; [easy|]. intros x ?%has_span. lra.
Qed.

Section Lower.
  Variable ratio : R.
  Hypothesis positive : 0 < ratio.

  (** * Walls and pieces. A weight is a load times the ratio. *)

  Definition weight r x := ratio * INR (load r x).
  Definition whole k W := forall s a b, a < b -> exists r, laid s a b k r /\
    (forall c, (1 <= c <= k)%nat -> exists I, In (I, c) r) /\ forall x, weight r x <= W.
  Definition cells y m v L S F := (y < m -> v <= L) /\ (y = m -> v <= S) /\ (m < y -> v <= F).
  (* The top h of k colors hold the seam m. The weights before it, on it and beyond it are at most L, S and F. *)
  Definition piece k h L S F := forall s a m b, a < m < b -> exists r, laid s a b k r /\
    (forall c, (1 <= c <= k)%nat -> (k < c + h)%nat -> exists I, In (I, c) r /\ has I (along s m)) /\
    forall x, cells (along s x) m (weight r x) L S F.

  Lemma weight_app r r' x : weight (r ++ r') x = weight r x + weight r' x.
  Proof. unfold weight. rewrite load_app, plus_INR. ring. Qed.

  Lemma weight_outside s a b k r x : laid s a b k r -> a < along s x < b \/ weight r x = 0.
  Proof. intros [|E]%(load_outside _ _ _ _ _ x); [now left|right]. unfold weight. rewrite E. simpl. ring. Qed.

  Lemma weight_positive r x : 0 <= weight r x.
  Proof. apply Rmult_le_pos; [lra|apply pos_INR]. Qed.

  Lemma no_piece k L S F : 0 <= L -> 0 <= S -> 0 <= F -> piece k 0 L S F.
  Proof.
    intros ? ? ? s a m b _. exists []. split; [split; [constructor|easy]|]. split; [lia|]. unfold cells, weight. simpl. intros. lra.
  Qed.

  (* A block of h intervals over a mirrored low piece, a whole wall and a high piece. *)
  Lemma join k p q h W Lp Sp Fp Lq Sq Fq L S F : whole k W -> piece (k + p) p Lp Sp Fp -> piece (k + p + q) q Lq Sq Fq ->
    let H := ratio * INR h in Fp <= L -> Sp + H <= S -> Lp + H <= F -> W + H <= F -> Lq + H <= F -> Sq + H <= F -> Fq <= F ->
    piece (k + p + q + h) h L S F.
  Proof.
    intros wall low high H ? ? ? ? ? ? ? s a m b ?. set (e := (b - m) / 4). assert (E : 4 * e = b - m) by (unfold e; lra). clearbody e.
    destruct (low (negb s) (- (m + e)) (- m) (- a)) as (P & LP%laid_back & TP & WP); [lra|].
    destruct (wall s (m + e) (m + 2 * e)) as (M & LM & TM & WM); [lra|].
    destruct (high s (m + 2 * e) (m + 3 * e) b) as (Q & LQ & TQ & WQ); [lra|].
    exists (block (span s m (m + 3 * e)) (k + p + q) h ++ P ++ M ++ Q). split; [|split].
    - apply laid_block; [|lra..|].
      + apply (laid_app _ _ (m + e)); [lra|apply (laid_more _ _ _ _ _ _ _ _ LP); lra || lia|].
        apply (laid_app _ _ (m + 2 * e)); [lra|apply (laid_more _ _ _ _ _ _ _ _ LM); lra || lia|easy].
      + intros c C. unfold taken. setoid_rewrite in_app_iff. setoid_rewrite in_app_iff.
        destruct (Nat.le_gt_cases c k); [|destruct (Nat.le_gt_cases c (k + p))].
        * destruct (TM c) as (J & In); [lia|]. exists J. split; [auto|]. apply LM in In as (_ & X%closed_has & inside).
          eexists. split; [|exact X]. apply has_span. apply inside in X. lra.
        * destruct (TP c) as (J & ? & X); [lia..|]. exists J. split; [auto|]. eexists. split; [|exact X].
          apply has_span. destruct s; simpl; lra.
        * destruct (TQ c) as (J & ? & X); [lia..|]. exists J. split; [auto|]. eexists. split; [|exact X].
          apply has_span. rewrite along_twice. lra.
    - intros c ? ?. exists (span s m (m + 3 * e)). split; [apply in_or_app; left; apply in_block; split; [easy|lia]|].
      apply has_span. rewrite along_twice. lra.
    - intros x. rewrite !weight_app. specialize (WP x). specialize (WQ x). pose proof (WM x). rewrite along_back in WP.
      pose proof (weight_positive M x). apply (weight_outside _ _ _ _ _ x) in LP, LM, LQ. unfold cells in *.
      assert (0 <= H) by (apply Rmult_le_pos; [lra|apply pos_INR]). unfold weight at 1 5 9.
      destruct (load_block (span s m (m + 3 * e)) (k + p + q) h x) as [[X ->]|[X ->]]; rewrite has_span in X; fold H; simpl;
        destruct (Rtotal_order (along s x) (m + 3 * e)) as [|[|]]; repeat split; intros; lra.
  Qed.

  Lemma piece_is_whole k h L S F W : (1 <= h)%nat -> piece k h L S F -> L <= W -> S <= W -> F <= W -> whole k W.
  Proof.
    intros ? P ? ? ? s a b ?. destruct (P s a ((a + b) / 2) b) as (r & laid & top & loads); [lra|]. exists r. split; [easy|]. split.
    - intros c C. destruct (top k) as (I & M & _); [lia..|]. destruct (Nat.eq_dec c k) as [->|]; [eauto|].
      destruct (support r I k c) as (J & ? & _); [apply laid|easy|lia|eauto].
    - intros x. specialize (loads x). unfold cells in loads. destruct (Rtotal_order (along s x) ((a + b) / 2)) as [|[|]]; lra.
  Qed.

  (** * Caps. Given walls whose weight exceeds their colors by at most B, a cap makes a piece with excess B + near, B + far. *)

  Definition cap h near far := exists C, 0 <= C /\ forall k B, C <= INR k -> C <= B ->
    (forall j, (j + h <= k)%nat -> whole j (B + INR j)) -> piece k h (B + INR k + near) C (B + INR k + far).

  Lemma no_cap near far : cap 0 near far.
  Proof.
    exists (Rabs near + Rabs far). split; [|intros k B ? ? _; apply no_piece]; unfold Rabs in *; repeat destruct Rcase_abs; lra.
  Qed.

  (* One line of a certificate, with the five tests of check.py *)
  Lemma cap_line h p q np fp nq fq near far : cap p np fp -> cap q nq fq ->
    (ratio - 1) * INR h - INR q - INR p <= far ->
    nq + (ratio - 1) * INR h <= far -> fq - INR h <= far ->
    np + (ratio - 1) * INR h - INR q <= far -> fp - INR h - INR q <= near -> cap h near far.
  Proof.
    intros (Cp & ? & low) (Cq & ? & high) ? ? ? ? ?. pose proof (pos_INR h). pose proof (pos_INR p). pose proof (pos_INR q).
    assert (0 <= ratio * INR h) by nra. pose proof (Rabs_pos far). pose proof (Rle_abs (- far)) as abs. rewrite Rabs_Ropp in abs.
    exists (Cp + Cq + ratio * INR h + INR p + INR q + INR h + Rabs far). split; [lra|]. intros k B K ? walls.
    assert (p + q + h <= k)%nat by (apply INR_le; rewrite !plus_INR; lra).
    assert (exists j, k = j + p + q + h)%nat as [j ->] by (exists (k - p - q - h)%nat; lia). pose proof (pos_INR j).
    eapply join; [apply walls; lia|apply (low _ B)|apply (high _ B)|..]; try (intros; apply walls; lia); rewrite ?plus_INR in *; lra.
  Qed.

  Lemma clique k : whole k (ratio * INR k).
  Proof.
    assert (0 <= ratio * INR k) by (pose proof (pos_INR k); nra). assert (none : whole 0 0).
    { intros s a b _. exists []. split; [split; [constructor|easy]|]. split; [lia|]. unfold weight. simpl. intros. lra. }
    destruct (Nat.eq_dec k 0) as [->|]; [simpl; now rewrite Rmult_0_r|].
    apply (piece_is_whole k k 0 (ratio * INR k) (ratio * INR k)); [lia| |lra..].
    apply (join 0 0 0 k 0 0 0 0 0 0 0); [easy|apply no_piece; lra..| | | | | | |]; lra.
  Qed.

  Lemma cap_makes_walls h : (1 <= h)%nat -> cap h 0 0 -> exists B, forall k, whole k (B + INR k).
  Proof.
    intros ? (C & ? & H0). exists (C + ratio * C). assert (0 <= ratio * C) by nra.
    induction k as [k IH] using (well_founded_induction Wf_nat.lt_wf). pose proof (pos_INR k). destruct (Rle_dec C (INR k)).
    - eapply (piece_is_whole k h); [easy|apply (H0 k (C + ratio * C)); [lra..|intros; apply IH; lia]|lra..].
    - intros s a b (r & ? & ? & W)%(clique k s). exists r. do 2 (split; [easy|]). intros x. specialize (W x). nra.
  Qed.

  (** * A cap for the ratio 5 - 4/N *)

  Variables (N : nat) (step : R).
  Hypothesis steps : INR N * step = 1.
  Hypothesis small : 0 < step <= 1 / 2.
  Hypothesis nearly_5 : ratio = 5 - 4 * step.

  Definition excess x a d := (ratio - 1 - x) * (a + d) - (1 - step) * d.
  Definition strong x (a d : nat) := cap (a + d) (excess x (INR a) (INR d) - ratio * INR a) (excess x (INR a) (INR d)).

  Lemma strong_1 a d : strong 1 a d.
  Proof.
    assert (one : forall h, cap h (- INR h) ((ratio - 1) * INR h)).
    { intros h. pose proof (pos_INR h). apply (cap_line h 0 0 0 0 0 0); try apply no_cap; simpl; nra. }
    assert (two : forall h, cap h (- 2 * INR h) ((ratio - 2) * INR h)).
    { intros h. apply (cap_line h 0 h 0 0 _ _ _ _ (no_cap 0 0) (one h)); simpl; lra. }
    pose proof (pos_INR a). pose proof (pos_INR d).
    apply (cap_line _ _ _ _ _ _ _ _ _ (one d) (two (a + d)%nat)); unfold excess; rewrite !plus_INR; nra.
  Qed.

  Lemma stronger x a d e f : 1 <= x -> INR e = (x + step - 1) * INR a -> INR f = (x - 1) * INR d ->
    strong x d f -> strong x (a + d) e -> strong (x + step) a d.
  Proof.
    intros ? E F low high. pose proof (pos_INR a). pose proof (pos_INR d).
    assert (A : (3 - 3 * step - x) * (x + step - 1) <= 1 - step) by (pose proof (Rle_0_sqr (x - 2 + 2 * step)); unfold Rsqr in *; nra).
    assert (D : (4 - 3 * step) * (x - 1) <= x * x) by (pose proof (Rle_0_sqr (x - 2)); unfold Rsqr in *; nra).
    apply (Rmult_le_compat_r (INR a)) in A; [|easy]. apply (Rmult_le_compat_r (INR d)) in D; [|easy].
    apply (cap_line _ _ _ _ _ _ _ _ _ low high); unfold excess; rewrite ?plus_INR, ?E, ?F, nearly_5; lra.
  Qed.

  Lemma all_strengths n : forall a d, strong (1 + INR n * step) (N ^ n * a) (N ^ n * d).
  Proof.
    induction n as [|n IH]; intros a d; [replace (1 + _) with 1 by (simpl; lra); apply strong_1|].
    replace (1 + _) with (1 + INR n * step + step) by (rewrite S_INR; lra).
    apply (stronger _ _ _ (N ^ n * (S n * a)) (N ^ n * (n * d))); rewrite ?Nat.pow_succ_r', ?mult_INR, ?S_INR.
    - pose proof (pos_INR n). nra.
    - rewrite <- (Rmult_1_l (_ * _)), <- steps at 1. ring.
    - rewrite <- (Rmult_1_l (_ * _)), <- steps at 1. ring.
    - replace (N * N ^ n * d)%nat with (N ^ n * (N * d))%nat by lia. apply IH.
    - replace (N * N ^ n * a + N * N ^ n * d)%nat with (N ^ n * (N * (a + d)))%nat by lia. apply IH.
  Qed.

  Lemma walls_of_every_height : exists B, forall k, whole k (B + INR k).
  Proof.
    assert (2 <= N)%nat by (apply INR_le; simpl; nra). set (n := (2 * N - 3)%nat).
    assert (x : 1 + INR n * step = 3 - 3 * step) by (unfold n; rewrite minus_INR, mult_INR by lia; simpl; lra).
    apply (cap_makes_walls (N ^ n)); [pose proof (Nat.pow_nonzero N n); lia|].
    pose proof (all_strengths n 0 1) as top. unfold strong, excess in top. rewrite Nat.mul_0_r, Nat.mul_1_r, x in top.
    replace (_ * _ - _ * _) with 0 in top by (rewrite nearly_5; simpl; ring). simpl in top. now rewrite Rmult_0_r, Rminus_0_r in top.
  Qed.
End Lower.

(** * The theorem *)

Lemma many_steps e x : 0 < e -> exists n, x < INR n * e.
Proof.
  intros ?. assert (x / e * e = x) by (field; lra). destruct (archimed (x / e)) as [? _]. exists (Z.to_nat (up (x / e))).
  assert (IZR (up (x / e)) <= INR (Z.to_nat (up (x / e)))) by (rewrite INR_IZR_INZ; apply IZR_le; lia). nra.
Qed.

Lemma just_above x : 0 <= x -> exists n, x < INR n <= x + 1.
Proof.
  intros ?. destruct (many_steps 1 x Rlt_0_1) as [n N]. rewrite Rmult_1_r in N. induction n; [simpl in N; lra|].
  destruct (Rlt_dec x (INR n)); [auto|]. exists (S n). rewrite S_INR in *. lra.
Qed.

Theorem reaches_nearly_5w : five_is_approached.
Proof.
  intros r0 ?. assert (exists r1, r0 <= r1 /\ 3 <= r1 < 5) as (r1 & ? & ?) by (destruct (Rle_dec r0 3); [exists 3|exists r0]; lra).
  destruct (many_steps (5 - r1) 4) as [N ?]; [lra|]. assert (2 < INR N) by nra.
  assert (exists step, INR N * step = 1) as [step ?] by (exists (/ INR N); field; lra). assert (0 < step) by nra.
  assert (4 * step < 5 - r1) by nra.
  destruct (walls_of_every_height (5 - 4 * step) ltac:(lra) N step) as [B walls]; [lra..|].
  destruct (many_steps (5 - 4 * step - r1) (B + 1)) as [w0 ?]; [lra|]. exists w0. intros w W%le_INR. pose proof (pos_INR w).
  destruct (just_above (r1 * INR w)) as [k K]; [nra|]. destruct (walls k true 0 1) as (r & [F laid] & colors & loads); [lra|].
  exists r. split; [easy|]. split; [apply laid|]. split.
  - intros x. apply INR_le, (Rmult_le_reg_l (5 - 4 * step)); [lra|]. specialize (loads x). unfold weight in loads. nra.
  - destruct (colors k) as [I ?]; [destruct k; [simpl in K; nra|lia]|]. exists I, k. split; [easy|nra].
Qed.
