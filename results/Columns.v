(* At most 5w colors on intervals of any lengths and ends, and 5w - 8 from w = 3. See docs/proofs/five.md.
   Its n and a are Nv and Av here, (I) is rich, and (II) is alive. Lemma 1 is neighbor and light, and Lemma 2 is drop.
   The sentence in bold is all_kept, and clear is clean. The steps are one_side and ready, step 4 is rich_split, and
   the rise by 1 is gain. The start is deep_4 and first_state, and the end is last_state. *)

Require Import Reals Lra Lia List.
Require Import FirstFit Intervals.
Import ListNotations.
Open Scope R_scope.

Section Five.
  Variables (run0 : run) (w lead : R).  (* after round t, every live column is worth at least t + lead *)
  Hypothesis by_first_fit : first_fit run0.
  Hypothesis omega : forall x, INR (load run0 x) <= w.

  (** * Views and worth. A place in the list is a pair l, r of the columns on either side, nearest first. *)

  Definition column := (R * R * bool)%type.
  Definition pt (y : column) := fst (fst y).
  Definition val (y : column) := snd (fst y).
  Definition live (y : column) := snd y.
  Definition pn y n := if live y then val y else Rmax n (val y).
  Definition pa y a := if live y then Rmax (val y) ((val y + a) / 2) else Rmax a (val y).
  Fixpoint Nv l := match l with [] => w | y :: l => pn y (Nv l) end.
  Fixpoint Av l := match l with [] => w | y :: l => pa y (Av l) end.
  Definition worth t n a c m b := t <= n + 2 * c + 2 * b \/ t <= m + 2 * c + 2 * a \/ 3 * t <= 7 * c + 4 * a + 4 * b.
  Fixpoint out t n a r := match r with [] => True | y :: r =>
    (live y = true -> worth t n a (val y) (Nv r) (Av r)) /\ out t (pn y n) (pa y a) r end.
  Definition rich t l r := out t (Nv r) (Av r) l /\ out t (Nv l) (Av l) r.

  Ltac maxima := repeat match goal with
    | |- context [Rmax ?x ?y] => let z := fresh "z" in
      assert (x <= y /\ Rmax x y = y \/ y <= x /\ Rmax x y = x) by (unfold Rmax; destruct (Rle_dec x y); lra);
      set (z := Rmax x y) in *; clearbody z
    | H : context [Rmax ?x ?y] |- _ => let z := fresh "z" in
      assert (x <= y /\ Rmax x y = y \/ y <= x /\ Rmax x y = x) by (unfold Rmax; destruct (Rle_dec x y); lra);
      set (z := Rmax x y) in *; clearbody z end.
  Ltac plain := cbn [Nv Av out map] in *; unfold pn, pa, live, val in *; cbn [fst snd] in *.
  Ltac arith := unfold worth in *; maxima; lra.

  Lemma n_le_a l : Nv l <= Av l.
  Proof. induction l as [|[[x c] []] l]; plain; arith. Qed.

  Lemma out_more t r : forall n a n' a', out t n a r -> n <= n' -> a <= a' -> out t n' a' r.
  Proof.
    induction r as [|y r IH]; [easy|]. intros n a n' a' [F O] ? ?. split; [intros L; apply F in L; arith|].
    apply (IH _ _ _ _ O); unfold pn, pa; destruct (live y); arith.
  Qed.

  Lemma rich_shift t l y r : rich t (y :: l) r <-> rich t l (y :: r).
  Proof. unfold rich. cbn [out Nv Av]. unfold worth. intuition lra. Qed.

  Lemma rich_mirror t l r : rich t l r -> rich t r l.
  Proof. unfold rich. tauto. Qed.

  (* Lemma 1 *)
  Lemma neighbor t c b l : c <= w -> c <= b -> Nv l < c -> out t c b l -> exists k, k <= Av l /\ k < c /\
    (t <= 2 * Av l + k + 2 * b \/ t <= c + 4 * Av l \/ 3 * t <= 8 * Av l + 3 * k + 4 * b).
  Proof.
    intros W B. induction l as [|[[x k] []] l IH]; plain; intros L O; [lra| |]; destruct O as [F O].
    - exists k. specialize (F eq_refl). pose proof (n_le_a l). arith.
    - destruct IH as (j & ?); [arith|apply (out_more _ _ _ _ _ _ O); arith|]. exists j. arith.
  Qed.

  Lemma light t c l r : c <= w -> Nv l < c -> out t c (Rmax c ((c + Av r) / 2)) l -> out t c (Rmax c ((c + Av l) / 2)) r ->
    (Av l < c -> Av r < c -> t <= 2 * c + 3 * Av l /\ t <= 2 * c + 3 * Av r) /\
    (c <= Av r -> 2 * Av l <= c + Av r -> t <= 2 * c + 2 * Av l + Av r).
  Proof.
    intros W L OL OR. apply neighbor in OL as (k & ?); [|easy|apply Rmax_l|easy]. split; [|clear OR; intros; arith].
    intros. pose proof (n_le_a r). apply neighbor in OR as (j & ?); [|easy|apply Rmax_l|lra]. split; arith.
  Qed.

  (* Lemma 2 *)
  Lemma drop t l g y r : snd g <= snd y <= w -> rich t ((g, false) :: l) ((y, true) :: r) -> rich t l ((y, true) :: r).
  Proof.
    destruct g as [gx g], y as [x c]. unfold rich. plain. intros G ((_ & OL) & F & OR). specialize (F eq_refl).
    assert (L : out t c (Rmax c ((c + Av r) / 2)) l) by (apply (out_more _ _ _ _ _ _ OL); clear F OL OR; arith). clear OL.
    assert (R : out t c (Rmax c ((c + Av l) / 2)) r) by (apply (out_more _ _ _ _ _ _ OR); clear F L OR; arith). clear OR.
    split; [easy|]. split; [intros _|easy]. pose proof (n_le_a l). pose proof (n_le_a r).
    destruct (Rlt_dec (Nv l) c) as [N|]; [pose proof (light t c l r (proj2 G) N L R)|]; clear L R; arith.
  Qed.

  Lemma rich_kill t l y r : rich t l ((y, true) :: r) -> rich t l ((y, false) :: r).
  Proof.
    unfold rich. plain. intros (L & _ & R).
    split; [apply (out_more _ _ _ _ _ _ L)|split; [easy|apply (out_more _ _ _ _ _ _ R)]]; clear L R; arith.
  Qed.

  Lemma rich_merge t l g h r : snd g <= snd h -> rich t l ((g, false) :: (h, false) :: r) -> rich t l ((h, false) :: r).
  Proof.
    unfold rich. plain. intros G (L & _ & _ & R).
    split; [apply (out_more _ _ _ _ _ _ L)|split; [easy|apply (out_more _ _ _ _ _ _ R)]]; clear L R; arith.
  Qed.

  Lemma rich_raise t l y g r : snd y <= snd g -> rich t l ((y, true) :: r) -> rich t l ((g, true) :: r).
  Proof.
    unfold rich. plain. intros G (L & F & R). specialize (F eq_refl).
    split; [apply (out_more _ _ _ _ _ _ L)|split; [intros _|apply (out_more _ _ _ _ _ _ R)]]; clear L R; arith.
  Qed.

  Lemma rich_split t l g y h r : snd y <= snd g <= Av l -> snd y <= snd h <= Av r ->
    Av l <= snd g + 2 * (snd h - snd y) -> Av r <= snd h + 2 * (snd g - snd y) ->
    rich t l ((y, true) :: r) -> rich t l ((g, true) :: (h, true) :: r).
  Proof.
    unfold rich. plain. intros ? ? ? ? (L & F & R). specialize (F eq_refl). pose proof (n_le_a l). pose proof (n_le_a r).
    split; [apply (out_more _ _ _ _ _ _ L)|split; [intros _|split; [intros _|apply (out_more _ _ _ _ _ _ R)]]]; clear L R; arith.
  Qed.

  (** * Counts, order and survival *)

  Definition tally t x := INR (length (filter (fun a => andb (holds (fst a) x) (Nat.leb (snd a) t)) run0)).
  Definition held t x := existsb (fun a => andb (holds (fst a) x) (Nat.eqb (snd a) t)) run0.

  Lemma tally_next t x : tally t x + (if held (S t) x then 1 else 0) <= tally (S t) x.
  Proof.
    unfold tally, held. clear. induction run0 as [|[I c] l IH]; [simpl; lra|]. cbn [filter existsb fst snd].
    destruct (holds I x), (Nat.leb_spec c t), (Nat.leb_spec c (S t)), (Nat.eqb_spec c (S t)), (existsb _ l);
      try lia; cbn [andb orb length]; rewrite ?S_INR; lra.
  Qed.

  Lemma tally_w t x : tally t x <= w.
  Proof.
    eapply Rle_trans; [|apply (omega x)]. apply le_INR. unfold load. clear.
    induction run0 as [|a l]; simpl; [easy|]. destruct holds, Nat.leb; simpl; lia.
  Qed.

  Lemma held_iff t x : held t x = true <-> exists J, In (J, t) run0 /\ has J x.
  Proof.
    unfold held. rewrite existsb_exists. split.
    - intros ([J c] & M & H). apply Bool.andb_true_iff in H as [H E]. apply Nat.eqb_eq in E. simpl in *. subst. eauto.
    - intros (J & M & H). exists (J, t). simpl. now rewrite H, Nat.eqb_refl.
  Qed.

  Definition le_ (s : bool) x y := if s then x <= y else y <= x.
  Fixpoint sorted s (r : list (R * R)) := match r with [] => True | y :: r => (forall v, In v r -> le_ s (fst y) (fst v)) /\ sorted s r end.
  Definition shape s t l r := sorted (negb s) l /\ sorted s r /\ (forall u v, In u l -> In v r -> le_ s (fst u) (fst v)) /\
    forall u, In u l \/ In u r -> snd u <= tally t (fst u).
  Definition hit I (l : list column) := exists u, In (u, true) l /\ has I (fst u).
  Definition alive k l r := forall I c p, In (I, c) run0 -> (k <= c)%nat -> has I p -> hit I l \/ hit I r.
  Definition state s t k l r := rich (INR t + lead) l r /\ shape s t (map fst l) (map fst r) /\ alive k l r.

  Lemma le_neg s x y : le_ (negb s) x y <-> le_ s y x.
  Proof. now destruct s. Qed.

  Lemma shape_mirror s t l r : shape s t l r -> shape (negb s) t r l.
  Proof. unfold shape. rewrite Bool.negb_involutive. intros (? & ? & ? & ?). repeat split; auto; [intros; apply le_neg|]; intuition. Qed.

  Lemma shape_shift s t l y r : shape s t l (y :: r) -> shape s t (y :: l) r.
  Proof.
    intros (L & (Y & R) & C & B). repeat split; auto.
    - intros. apply le_neg, C; simpl; auto.
    - intros u v [<-|] ?; [|apply C; simpl]; auto.
    - intros u U. apply B. simpl in *. tauto.
  Qed.

  Lemma shape_less s t l y r : shape s t l (y :: r) -> shape s t l r.
  Proof. intros (L & (Y & R) & C & B). repeat split; auto; intros; [apply C|apply B]; simpl; tauto. Qed.

  Lemma shape_less_left s t l y r : shape s t (y :: l) r -> shape s t l r.
  Proof. intros H. rewrite <- (Bool.negb_involutive s). eapply shape_mirror, shape_less, shape_mirror, H. Qed.

  Lemma hit_cons I y b l : hit I ((y, b) :: l) <-> b = true /\ has I (fst y) \/ hit I l.
  Proof.
    unfold hit. split; [intros (u & [E|] & ?); [inversion E; subst|]; eauto|].
    intros [[-> ?]|(u & ? & ?)]; [exists y|exists u]; simpl; auto.
  Qed.

  Lemma mirror s t k l r : state s t k l r -> state (negb s) t k r l.
  Proof.
    intros (? & ? & H). split; [now apply rich_mirror|]. split; [now apply shape_mirror|].
    intros I c p M C P. destruct (H I c p M C P); auto.
  Qed.

  Lemma shift s t k l y r : state s t k l (y :: r) -> state s t k (y :: l) r.
  Proof.
    intros (? & ? & H). split; [now apply rich_shift|]. split; [now apply shape_shift|].
    intros I c p M C P. specialize (H I c p M C P). destruct y. rewrite hit_cons in *. tauto.
  Qed.

  Lemma flip s t k l y r : state s t k l (y :: r) -> state (negb s) t k r (y :: l).
  Proof. intros. now apply mirror, shift. Qed.

  Lemma at_most_w s t k l y r : state s t k l (y :: r) -> val y <= w.
  Proof. intros (_ & (_ & _ & _ & B) & _). eapply Rle_trans; [apply (B (fst y)); simpl; auto|apply tally_w]. Qed.

  (** * One round *)

  Fixpoint size (l : list column) := match l with [] => 0%nat | (_, b) :: l => ((if b then 3 else 2) + size l)%nat end.

  Section Round.
    Variable t : nat.
    Definition cov (y : R * R) := held (S t) (fst y).
    Fixpoint backed (l : list column) := match l with [] => false | (y, b) :: l => if b then cov y else backed l end.
    Fixpoint clean (l : list column) := match l with [] => False | (y, b) :: l => cov y = true /\ (b = true \/ clean l) end.
    Definition bump (y : column) : column := (pt y, val y + (if cov (fst y) then 1 else 0), live y).
    Notation now s := (state s t (S t)).

    Lemma clean_backed l : clean l -> backed l = true.
    Proof. induction l as [|[y []] l]; simpl; intuition easy. Qed.

    Lemma within s I x y z : has I x -> has I z -> le_ s x y -> le_ s y z -> has I y.
    Proof. destruct s; simpl; intros; [apply (has_between I x y z)|apply (has_between I z y x)]; auto. Qed.

    Lemma le_refl s x : le_ s x x.
    Proof. destruct s; simpl; lra. Qed.

    Lemma ahead s (g : column) r u : sorted s (map fst (g :: r)) -> In (u, true) (g :: r) -> le_ s (pt g) (fst u).
    Proof. intros [S _] [->|U]; [apply le_refl|]. apply S, (in_map fst _ _ U). Qed.

    Lemma run_is_clean s J : In (J, S t) run0 -> forall r g, sorted s (map fst (g :: r)) -> has J (pt g) -> hit J (g :: r) -> clean (g :: r).
    Proof.
      intros M. induction r as [|h r IH]; intros [g b] S G H; (split; [apply held_iff; eauto|]); apply hit_cons in H as [[]|H]; auto.
      - now destruct H as (? & [] & _).
      - right. apply IH; [apply S| |easy]. destruct H as (u & U & Ju).
        apply (within s J _ _ _ G Ju); [apply S; simpl; auto|apply (ahead s h r); [apply S|easy]].
    Qed.

    Lemma covered_is_clean s l y b g d r : now s ((y, b) :: l) ((g, d) :: r) -> cov y = false -> cov g = true -> clean ((g, d) :: r).
    Proof.
      intros (_ & (SL & SR & C & _) & H) Y G. apply held_iff in G as (J & M & G).
      destruct (H J (S t) _ M (le_n _) G) as [(u & U & Ju)|]; [|now apply (run_is_clean s J)].
      enough (cov y = true) by congruence. apply held_iff. exists J. split; [easy|].
      apply (within s J _ _ _ Ju G); [apply le_neg, (ahead _ (y, b) l); easy|apply C; simpl; auto].
    Qed.

    Definition kept I r := hit I r \/ backed r = true /\ match r with (g, _) :: _ => cov g = false -> has I (fst g) | [] => True end.

    Lemma side_kept s I J x : In (J, S t) run0 -> meet I J -> has I x -> forall r, sorted s (map fst r) ->
      (forall v, In v (map fst r) -> le_ s x (fst v)) -> hit J r -> kept I r.
    Proof.
      intros M (p & Ip & Jp) X. induction r as [|[g b] r IH]; intros S C H; [now destruct H as (? & [] & _)|].
      assert (G : has I (fst g) \/ cov g = true).
      { destruct H as (u & U & Ju). apply (ahead s _ _ _ S) in U. specialize (C g (or_introl eq_refl)).
        assert (le_ s (fst g) p \/ le_ s p (fst g)) as [|] by (destruct s; simpl; lra).
        - left. now apply (within s I x _ p).
        - right. apply held_iff. exists J. split; [easy|]. now apply (within s J p _ (fst u)). }
      unfold kept in *. rewrite hit_cons in *. destruct b; simpl; [intuition congruence|].
      destruct IH as [|[]]; [apply S|intros; apply C; simpl; auto|intuition easy|auto|intuition congruence].
    Qed.

    Lemma all_kept s l y r I c p : now s l ((y, true) :: r) -> cov y = false -> In (I, c) run0 -> (S t <= c)%nat -> has I p ->
      kept I l \/ kept I r.
    Proof.
      intros (_ & (SL & (SY & SR) & C & _) & H) Y M K P. unfold kept at 1 2.
      destruct (H I c p M K P) as [|E]; [auto|]. apply hit_cons in E as [[_ E]|]; [|auto].
      assert (no : forall J, In (J, S t) run0 -> ~ has J (fst y)).
      { intros J ? ?. enough (cov y = true) by congruence. apply held_iff. eauto. }
      destruct (Nat.eq_dec c (S t)) as [->|]; [now apply no in M|].
      destruct (support run0 I c (S t)) as (J & MJ & meets); [easy || lia..|]. pose proof meets as (q & _ & Q).
      destruct (H J (S t) q MJ (le_n _) Q) as [L|R]; [left|right].
      - apply (side_kept (negb s) I J (fst y)); auto. intros. apply le_neg, C; simpl; auto.
      - apply hit_cons in R as [[_ R]|]; [now apply no in R|]. now apply (side_kept s I J (fst y)).
    Qed.

    Lemma bump_more l : Nv l <= Nv (map bump l) /\ Av l <= Av (map bump l).
    Proof.
      induction l as [|[[x c] b] l]; [simpl; lra|]. cbn [map]. set (l' := map bump l) in *. unfold bump. plain.
      destruct b, cov; split; arith.
    Qed.

    Lemma bump_clean l : clean l -> Nv l + 1 <= Nv (map bump l) /\ Av l + 1 / 2 <= Av (map bump l).
    Proof.
      induction l as [|[[x c] b] l IH]; [easy|]. intros [C D]. pose proof (bump_more l).
      cbn [map]. set (l' := map bump l) in *. unfold bump. plain. rewrite C.
      destruct b; [clear IH D|destruct D as [|D]; [easy|apply IH in D; clear IH]]; arith.
    Qed.

    (* Each step makes the list smaller, so in a smallest list no step is left. *)
    Variable least : nat.
    Hypothesis smallest : forall s l r, now s l r -> (least <= size l + size r)%nat.

    Definition stays l (y : R * R) r := exists g l' h r', l = (g, false) :: l' /\ r = (h, false) :: r' /\ clean l' /\ clean r' /\
      snd y <= snd g /\ snd y <= snd h /\ (snd g + 2 * (snd h - snd y) < Av l \/ snd h + 2 * (snd g - snd y) < Av r).

    Lemma one_side s l y r : now s l ((y, true) :: r) -> (size l + 3 + size r = least)%nat -> cov y = false -> backed l = true ->
      clean l \/ backed r = true /\ exists g l', l = (g, false) :: l' /\ cov g = false /\ snd y <= snd g /\ clean l'.
    Proof.
      intros H Z Y B. destruct l as [|[g b] l]; [easy|]. destruct (cov g) eqn:G.
      { left. apply flip, shift, mirror, mirror in H. now apply covered_is_clean in H. }
      destruct b; [simpl in B; congruence|]. right. pose proof H as (rich0 & shape0 & alive0).
      assert (HG : now (negb s) ((y, true) :: r) ((g, false) :: l)) by now apply mirror.
      pose proof (at_most_w _ _ _ _ _ _ H) as WY. pose proof (at_most_w _ _ _ _ _ _ HG) as WG.
      destruct (Rle_dec (snd g) (snd y)).
      { enough (X : now s l ((y, true) :: r)) by (apply smallest in X; cbn [size] in *; lia).
        split; [now apply (drop _ _ g)|]. split; [apply (shape_less_left _ _ _ _ _ shape0)|].
        intros I c p M C P. specialize (alive0 I c p M C P). rewrite !hit_cons in *. intuition easy. }
      split.
      - destruct (backed r) eqn:BR; [easy|].
        enough (X : now s ((g, true) :: l) r) by (apply smallest in X; cbn [size] in *; lia).
        split; [apply rich_shift, (drop _ _ g); [split; [lra|easy]|apply (rich_raise _ _ y); [lra|easy]]|].
        split; [apply (shape_less _ _ _ _ _ shape0)|].
        intros I c p M C P. pose proof (all_kept _ _ _ _ I c p H Y M C P) as K. unfold kept in K. rewrite !hit_cons in *.
        intuition congruence.
      - exists g, l. split; [easy|]. split; [easy|]. split; [lra|]. destruct l as [|[h b] l]; [easy|]. destruct (cov h) eqn:CH.
        { apply shift in HG. now apply covered_is_clean in HG. }
        destruct b; [simpl in B; congruence|]. exfalso.
        assert (merge : forall s l g h r, now s l ((g, false) :: (h, false) :: r) -> snd g <= snd h -> now s l ((h, false) :: r)).
        { clear. intros s l g h r (? & S & H) ?. split; [now apply (rich_merge _ _ g)|]. split; [apply (shape_less _ _ _ _ _ S)|].
          intros I c p M C P. specialize (H I c p M C P). rewrite !hit_cons in *. intuition easy. }
        destruct (Rle_dec (snd g) (snd h)); [|apply shift, flip in HG]; apply merge, smallest in HG; simpl in *; lia || lra.
    Qed.

    Lemma ready s l y r : now s l ((y, true) :: r) -> (size l + 3 + size r = least)%nat ->
      cov y = true \/ cov y = false /\ (clean l \/ clean r \/ stays l y r).
    Proof.
      intros H Z. destruct (cov y) eqn:Y; [auto|right]. split; [easy|]. pose proof H as (rich0 & shape0 & _).
      pose proof (one_side _ _ _ _ H Z Y) as L. pose proof (one_side _ _ _ _ (flip _ _ _ _ _ _ H) ltac:(lia) Y) as R.
      destruct (backed l) eqn:BL, (backed r) eqn:BR; [|destruct L as [|[]]; auto; easy|destruct R as [|[]]; auto; easy|].
      - destruct L as [|(_ & g & l' & -> & G & ? & ?)]; auto. destruct R as [|(_ & h & r' & -> & CH & ? & ?)]; auto. do 2 right.
        exists g, l', h, r'. do 6 (split; [easy|]).
        destruct (Rlt_dec (snd g + 2 * (snd h - snd y)) (Av ((g, false) :: l'))); [auto|].
        destruct (Rlt_dec (snd h + 2 * (snd g - snd y)) (Av ((h, false) :: r'))); [auto|].
        enough (X : now s ((g, true) :: l') ((h, true) :: r')) by (apply smallest in X; cbn [size] in *; lia).
        pose proof (at_most_w _ _ _ _ _ _ (mirror _ _ _ _ _ H)). pose proof (at_most_w _ _ _ _ _ _ (shift _ _ _ _ _ _ H)).
        split; [|split; [apply (shape_less _ _ _ _ _ shape0)|]].
        + apply (rich_split _ _ g y h) in rich0; [|split; [easy|apply Rmax_r]|split; [easy|apply Rmax_r]|lra|lra].
          apply drop in rich0; [|split; [lra|easy]]. do 2 apply <- rich_shift in rich0.
          apply rich_mirror, drop in rich0; [|split; [lra|easy]].
          apply rich_mirror in rich0. now apply -> rich_shift in rich0.
        + intros I c p M C P. pose proof (all_kept _ _ _ _ I c p H Y M C P) as K. unfold kept in K. rewrite !hit_cons in *.
          intuition congruence.
      - enough (X : now s l ((y, false) :: r)) by (apply smallest in X; cbn [size] in *; lia).
        split; [now apply rich_kill|]. split; [easy|].
        intros I c p M C P. pose proof (all_kept _ _ _ _ I c p H Y M C P) as K. unfold kept in K. rewrite !hit_cons in *.
        intuition congruence.
    Qed.

    Lemma far_side r : forall s l, now s l r -> (size l + size r = least)%nat -> backed l = false -> Nv r < Av r ->
      Av r + 1 / 4 <= Av (map bump r).
    Proof.
      induction r as [|[y b] r IH]; intros s l H Z B; [simpl; lra|]. pose proof (bump_more r) as [_ more]. pose proof (bump_clean r) as C.
      cbn [map]. set (r' := map bump r) in *. unfold bump. destruct b.
      - clear IH. destruct (ready _ _ _ _ H) as [Y|(Y & [L|[R|(g & l' & _ & _ & -> & _ & L & _)]])]; [simpl in Z; lia|..].
        + clear C. plain. rewrite Y. arith.
        + apply clean_backed in L. congruence.
        + apply C in R. clear C. plain. rewrite Y. arith.
        + apply clean_backed in L. simpl in B. congruence.
      - specialize (IH _ _ (shift _ _ _ _ _ _ H) ltac:(simpl in *; lia) B). clear C. plain. destruct cov; arith.
    Qed.

    Lemma gain_clean s l y r : now s l ((y, true) :: r) -> (size l + 3 + size r = least)%nat -> cov y = false -> clean l ->
      worth (INR t + lead + 1) (Nv (map bump l)) (Av (map bump l)) (snd y) (Nv (map bump r)) (Av (map bump r)).
    Proof.
      intros H Z Y C. apply bump_clean in C. pose proof (bump_more r). pose proof (n_le_a l). pose proof (n_le_a r).
      pose proof (far_side _ _ _ (shift _ _ _ _ _ _ H) ltac:(simpl; lia) Y) as far. pose proof (at_most_w _ _ _ _ _ _ H) as W.
      destruct H as ((L & F & R) & _). specialize (F eq_refl). plain.
      destruct (Rlt_dec (Nv l) (snd y)) as [N|]; [pose proof (light _ _ l r W N L R)|]; clear L R; arith.
    Qed.

    Lemma gain r : forall s l, now s l r -> (size l + size r = least)%nat ->
      out (INR t + lead + 1) (Nv (map bump l)) (Av (map bump l)) (map bump r).
    Proof.
      induction r as [|[y b] r IH]; [easy|]. intros s l H Z.
      split; [clear IH|apply (IH s ((y, b) :: l)); [now apply shift|simpl in *; lia]].
      intros E. change (b = true) in E. subst b. simpl in Z.
      change (val (bump (y, true))) with (snd y + (if cov y then 1 else 0)). pose proof H as ((_ & F & _) & _). specialize (F eq_refl).
      destruct (ready _ _ _ _ H) as [Y|(Y & [L|[R|(g & l' & h & r' & -> & -> & L & R & ? & ? & loss)]])]; [lia|rewrite Y..].
      - pose proof (bump_more l). pose proof (bump_more r). plain. arith.
      - rewrite Rplus_0_r. apply (gain_clean s); auto; lia.
      - pose proof (gain_clean _ _ _ _ (flip _ _ _ _ _ _ H) ltac:(lia) Y R). clear F. arith.
      - apply bump_clean in L, R. pose proof (n_le_a l'). pose proof (n_le_a r').
        cbn [map]. set (l2 := map bump l') in *. set (r2 := map bump r') in *. unfold bump. plain.
        assert (0 <= (if cov g then 1 else 0) /\ 0 <= (if cov h then 1 else 0)) by (destruct (cov g), (cov h); lra).
        set (dg := if cov g then 1 else 0) in *. set (dh := if cov h then 1 else 0) in *. clearbody dg dh. arith.
    Qed.

    Lemma next_state s r : now s [] r -> size r = least -> state s (S t) (S t) [] (map bump r).
    Proof.
      intros H Z. split; [split; [easy|rewrite S_INR; replace (_ + lead) with (INR t + lead + 1) by lra; now apply (gain r s [])]|].
      destruct H as (_ & (_ & S & _ & B) & H). split; [repeat split; [|easy|]|].
      - clear - S. induction r as [|y r IH]; [easy|]. destruct S as [Y S]. split; [|auto]. intros v V.
        rewrite map_map in V. apply in_map_iff in V as (u & <- & U). apply (Y (fst u)), in_map, U.
      - intros v [[]|V]. rewrite map_map in V. apply in_map_iff in V as (u & <- & U).
        specialize (B _ (or_intror (in_map fst _ _ U))). pose proof (tally_next t (fst (fst u))).
        unfold bump, cov, pt, val. cbn [fst snd]. lra.
      - intros I c p M C P. destruct (H I c p M C P) as [(? & [] & _)|(u & U & ?)]. right.
        exists (fst (bump (u, true))). split; [apply (in_map bump _ _ U)|easy].
    Qed.
  End Round.

  Lemma one_round t n : forall s l r, (size l + size r = n)%nat -> state s t (S t) l r -> ~ ~ exists s r, state s (S t) (S t) [] r.
  Proof.
    induction n as [n IH] using (well_founded_induction Wf_nat.lt_wf). intros s l.
    induction l as [|[y b] l unwind]; intros r Z H no.
    - apply no. exists s, (map (bump t) r). apply (next_state t n); auto. intros s' l' r' H'.
      destruct (Nat.le_gt_cases n (size l' + size r')) as [|L]; [easy|]. now destruct (IH _ L s' l' r').
    - apply (unwind ((y, b) :: r)); [simpl in *; lia| |easy]. apply mirror, flip in H. now rewrite Bool.negb_involutive in H.
  Qed.

  (** * The start and the end *)

  Lemma sort t j (l : run) :
    (forall I c, In (I, c) l -> (t < c)%nat -> exists x, has I x /\ j <= tally t x) -> exists r, sorted true r /\
    (forall u, In u r -> snd u = j /\ j <= tally t (fst u)) /\ forall I c, In (I, c) l -> (t < c)%nat -> exists u, In u r /\ has I (fst u).
  Proof.
    induction l as [|[I c] l IH]; intros H; [now exists []|]. destruct IH as (r & S & B & A); [intros; eapply H; simpl; eauto|].
    destruct (Nat.le_gt_cases c t) as [|C]; [exists r; do 2 (split; [easy|]); intros ? ? [[= <- <-]|] ?; [lia|eauto]|].
    destruct (H I c (or_introl eq_refl) C) as (x & ? & ?).
    enough (exists r', sorted true r' /\ forall u, In u r' <-> (x, j) = u \/ In u r) as (r' & ? & E).
    { exists r'. split; [easy|]. setoid_rewrite E. split; [intros u [<-|]; auto|].
      intros J d [[= <- <-]|M] D; [exists (x, j)|destruct (A J d M D) as (u & ? & ?); exists u]; auto. }
    clear - S. induction r as [|y r IH]; [exists [(x, j)]; simpl; tauto|]. destruct (Rle_dec x (fst y)).
    - exists ((x, j) :: y :: r). split; [split; [|easy]|simpl; tauto]. intros v [<-|V]; [|apply S in V]; simpl in *; lra.
    - destruct IH as (r' & ? & E); [apply S|]. exists (y :: r'). split; [split; [|easy]|intros; simpl; rewrite E; tauto].
      intros v V. apply E in V as [<-|V]; [simpl; lra|now apply S].
  Qed.

  (* The first round, from columns of equal count. A column is live if it or a neighbor is covered. *)
  Fixpoint opening t left r : list column := match r with [] => [] | y :: r =>
    bump t (y, left || cov t y || match r with z :: _ => cov t z | [] => false end)%bool :: opening t (cov t y) r end.

  Lemma opening_view t j r : j <= w -> (forall u, In u r -> snd u = j) -> forall b,
    j <= Nv (opening t b r) /\ match r with z :: _ => cov t z = true -> j + 1 <= Av (opening t b r) | [] => True end.
  Proof.
    intros W. induction r as [|[x c] r IH]; intros E b; [simpl; lra|]. pose proof (E _ (or_introl eq_refl)) as C. simpl in C. subst c.
    destruct (IH (fun u U => E u (or_intror U)) (cov t (x, j))) as [N _]. cbn [opening]. set (r' := opening _ _ r) in *. clear IH E.
    unfold bump. plain. destruct (_ || _)%bool, (cov t (x, j)); (split; [|intros [=]]); arith.
  Qed.

  Lemma opening_rich t j r : j <= w -> (forall u, In u r -> snd u = j) -> forall b n a, j <= n <= a -> (b = true -> j + 1 <= a) ->
    out (5 * j + 2) n a (opening t b r).
  Proof.
    intros W. induction r as [|[x c] r IH]; intros E b n a N A; [easy|]. pose proof (E _ (or_introl eq_refl)) as C. simpl in C. subst c.
    assert (E' : forall u, In u r -> snd u = j) by (intros; apply E; now right). cbn [opening]. split.
    - destruct (opening_view t j r W E' (cov t (x, j))) as [M B]. pose proof (n_le_a (opening t (cov t (x, j)) r)).
      set (r' := opening _ _ r) in *. clear IH E E'. unfold bump. plain.
      destruct (cov t (x, j)); [intros _; clear A B; arith|]. destruct b; [intros _; specialize (A eq_refl); clear B; arith|].
      clear A. destruct r; [easy|]. intros ?%B. clear B. arith.
    - apply IH; [easy|..]; clear IH E E' A; unfold bump; plain; destruct (_ || _)%bool, (cov t (x, j)); try easy; intros; arith.
  Qed.

  Lemma opening_alive t I J r : In (J, S t) run0 -> meet I J -> sorted true r -> forall b u v, In u r -> In v r ->
    has I (fst u) -> has J (fst v) -> hit I (opening t b r).
  Proof.
    intros M (p & Ip & Jp). assert (C : forall y, has J (fst y) -> cov t y = true) by (intros; apply held_iff; eauto).
    induction r as [|y r IH]; [easy|]. intros [Y S] b u v U V Iu Jv. specialize (IH S (cov t y)). cbn [opening]. apply hit_cons.
    cbn [fst snd live pt]. destruct U as [<-|U], V as [<-|V]; [left; now rewrite (C y), Bool.orb_true_r|..|right; eauto].
    all: destruct r as [|z r]; [easy|]; pose proof (Y z (or_introl eq_refl)) as YZ; simpl in YZ.
    all: assert (Z : forall u, In u (z :: r) -> fst z <= fst u) by (intros ? [<-|]; [lra|now apply S]); destruct (Rle_dec (fst z) p).
    - right. apply (IH z v); simpl; auto. now apply (has_between I (fst y) _ p).
    - left. rewrite (C z), Bool.orb_true_r; [easy|]. apply Z in V. apply (has_between J p _ (fst v)); easy || lra.
    - right. apply (IH u z); simpl; auto. now apply (has_between J (fst y) _ p).
    - right. cbn [opening]. apply hit_cons. left. rewrite (C y Jv). split; [easy|]. apply Z in U.
      apply (has_between I p _ (fst u)); simpl; unfold pt; simpl; easy || lra.
  Qed.

  Lemma opening_columns t r : forall b, map fst (opening t b r) = map (fun y => (fst y, snd y + if cov t y then 1 else 0)) r.
  Proof. induction r; simpl; intros; [|rewrite IHr]; easy. Qed.

  (* Every interval above color t holds a point that lies in j of the colors up to t. *)
  Definition deep t j := forall I c, In (I, c) run0 -> (t < c)%nat -> exists x, has I x /\ j <= tally t x.

  Lemma first_state t j : deep t j -> j <= w -> INR (S t) + lead = 5 * j + 2 -> exists r, state true (S t) (S t) [] r.
  Proof.
    intros (r & O & B & A)%sort W L. exists (opening t false r). split; [split; [easy|]|split].
    - rewrite L. apply opening_rich; [easy|apply B|simpl; lra|easy].
    - rewrite opening_columns. repeat split; [|easy|].
      + clear - O. induction r as [|y r IH]; [easy|]. destruct O as [Y O]. split; [|auto]. intros v (u & <- & U)%in_map_iff. apply (Y u U).
      + intros v [[]|(u & <- & U%B)%in_map_iff]. pose proof (tally_next t (fst u)). unfold cov. cbn [fst snd]. lra.
    - intros I c p M C P. right. destruct (A I c M C) as (u & U & Iu). assert (taken run0 I (S t)) as (J & MJ & ?).
      { destruct (Nat.eq_dec c (S t)) as [->|]; [exists I; split; [|exists p]; easy|apply (support _ _ c); easy || lia]. }
      destruct (A J _ MJ (le_n _)) as (v & ? & ?). now apply (opening_alive t I J r) with u v.
  Qed.

  Lemma all_rounds t0 r0 t : state true t0 t0 [] r0 -> (t0 <= t)%nat -> ~ ~ exists s r, state s t t [] r.
  Proof.
    intros ?. induction 1 as [|t _ IH]; intros no; [apply no; now exists true, r0|]. apply IH. intros (s & r & ? & ? & A).
    apply (one_round t _ s [] r eq_refl); [|easy]. do 2 (split; [easy|]). intros I c p M C. apply (A I c p M). lia.
  Qed.

  Lemma views_below r : forall s t k l, state s t k l r -> Av r <= w.
  Proof.
    induction r as [|[y b] r IH]; intros s t k l H; [simpl; lra|].
    pose proof (at_most_w _ _ _ _ _ _ H). apply shift, IH in H. clear IH. destruct b; plain; arith.
  Qed.

  Lemma last_state s t k u r : tally t (fst u) <= w - 1 -> forall l, state s t k l r -> In (u, true) r -> INR t + lead <= 5 * w - 2.
  Proof.
    intros low. induction r as [|y r IH]; [easy|]. intros l H [->|U]; [clear IH|now apply (IH _ (shift _ _ _ _ _ _ H))].
    assert (snd u <= tally t (fst u)) by (apply H; simpl; auto). pose proof (n_le_a l). pose proof (n_le_a r).
    pose proof (views_below _ _ _ _ _ (shift _ _ _ _ _ _ H)). pose proof (views_below _ _ _ _ _ (mirror _ _ _ _ _ H)).
    destruct H as ((_ & F & _) & _). specialize (F eq_refl). plain. arith.
  Qed.

  Lemma five t j I c : deep t j -> INR (S t) + lead = 5 * j + 2 -> In (I, S c) run0 -> (t < c)%nat -> INR c + lead <= 5 * w - 2.
  Proof.
    intros D L M C. destruct (D I _ M) as (p & P & ?); [lia|]. pose proof (tally_w t p).
    destruct (first_state t j D) as [r0 first]; [lra..|]. destruct (Rle_dec (INR c + lead) (5 * w - 2)) as [|no]; [easy|].
    destruct (all_rounds _ _ c first C). intros (s & r & last). destruct (proj2 (proj2 last) I _ p M ltac:(lia) P) as [(? & [] & _)|(u & U & ?)].
    apply no, (last_state s c c u r) with []; [|easy..]. pose proof (tally_next c (fst u)) as next. pose proof (tally_w (S c) (fst u)).
    rewrite (proj2 (held_iff _ _)) in next by eauto. lra.
  Qed.

  Lemma tally_two x J L c d : In (J, c) run0 -> In (L, d) run0 -> has J x -> has L x -> (1 <= c < d /\ d <= 4)%nat -> 2 <= tally 4 x.
  Proof.
    intros. assert (more : forall t u, (t <= u)%nat -> tally t x <= tally u x).
    { induction 1 as [|u]; [lra|]. pose proof (tally_next u x). destruct held; lra. }
    destruct c as [|c], d as [|d]; try lia. pose proof (tally_next c x) as C. pose proof (tally_next d x) as D.
    rewrite (proj2 (held_iff _ _)) in C by eauto. rewrite (proj2 (held_iff _ _)) in D by eauto. assert (0 <= tally c x) by apply pos_INR.
    pose proof (more (S c) d ltac:(lia)). pose proof (more (S d) 4%nat ltac:(lia)). lra.
  Qed.

  Lemma deep_1 : deep 1 1.
  Proof.
    intros I c M C. destruct (support run0 I c 1) as (J & ? & x & ? & ?); [easy || lia..|]. exists x. split; [easy|].
    pose proof (tally_next 0 x) as next. rewrite (proj2 (held_iff _ _)) in next by eauto. assert (0 <= tally 0 x) by apply pos_INR. lra.
  Qed.

  (* Colors 2, 3 and 4 each meet I, and meet color 1 inside I or on one of its two sides. *)
  Lemma deep_4 : deep 4 2.
  Proof.
    intros I c M C. set (goal := exists x, has I x /\ 2 <= tally 4 x).
    assert (side : forall d, (2 <= d <= 4)%nat -> goal \/ exists J x y, In (J, d) run0 /\ has I x /\ has J x /\ has J y /\ ~ has I y).
    { intros d D. destruct (support run0 I c d) as (J & MJ & x & ? & ?); [easy || lia..|].
      destruct (support run0 J d 1) as (L & ? & y & ? & ?); [easy || lia..|].
      destruct (decide (holds I y)); [left; exists y; split; [|apply (tally_two y L J 1 d)]; easy || lia|right; now exists J, x, y]. }
    assert (same : forall J L d e x y u v, (2 <= d < e /\ e <= 4)%nat -> In (J, d) run0 /\ has I x /\ has J x /\ has J y /\ ~ has I y ->
      In (L, e) run0 /\ has I u /\ has L u /\ has L v /\ ~ has I v -> (y <= x <-> v <= u) -> goal).
    { intros J L d e x y u v ? (? & Ix & Jx & Jy & Iy) (? & Iu & Lu & Lv & Iv) ?.
      assert (~ x <= y <= u) by (intros ?; now apply Iy, (has_between I x y u)).
      assert (~ u <= y <= x) by (intros ?; now apply Iy, (has_between I u y x)).
      assert (~ x <= v <= u) by (intros ?; now apply Iv, (has_between I x v u)).
      assert (~ u <= v <= x) by (intros ?; now apply Iv, (has_between I u v x)).
      assert (y <= u <= x \/ x <= u <= y \/ v <= x <= u \/ u <= x <= v) as [B|[B|[B|B]]]
        by (clear side; destruct (Rle_dec y x), (Rle_dec v u); try tauto; lra).
      - exists u. pose proof (has_between J y u x Jy Jx B). split; [easy|now apply (tally_two u J L d e); try lia].
      - exists u. pose proof (has_between J x u y Jx Jy B). split; [easy|now apply (tally_two u J L d e); try lia].
      - exists x. pose proof (has_between L v x u Lv Lu B). split; [easy|now apply (tally_two x J L d e); try lia].
      - exists x. pose proof (has_between L u x v Lu Lv B). split; [easy|now apply (tally_two x J L d e); try lia]. }
    destruct (side 2%nat) as [|(J2 & x2 & y2 & H2)]; [lia|easy|]. destruct (side 3%nat) as [|(J3 & x3 & y3 & H3)]; [lia|easy|].
    destruct (side 4%nat) as [|(J4 & x4 & y4 & H4)]; [lia|easy|].
    assert ((y2 <= x2 <-> y3 <= x3) \/ (y2 <= x2 <-> y4 <= x4) \/ (y3 <= x3 <-> y4 <= x4)) as [E|[E|E]]
      by (destruct (Rle_dec y2 x2), (Rle_dec y3 x3), (Rle_dec y4 x4); tauto).
    all: eapply same; [| | |exact E]; [|eassumption..]; lia.
  Qed.
End Five.

Lemma from_a_start r w t j I c : first_fit r -> (forall x, load r x <= w)%nat -> deep r t (INR j) ->
  In (I, c) r -> (t + 2 <= c -> c + 5 * j + 2 <= 5 * w + t)%nat.
Proof.
  intros F W D M C. destruct c; [lia|].
  pose proof (five r (INR w) (5 * INR j + 2 - INR (S t)) F (fun x => le_INR _ _ (W x)) t _ I c D ltac:(lra) M ltac:(lia)).
  apply INR_le. rewrite !plus_INR, !mult_INR, !S_INR in *. simpl. lra.
Qed.

(* That is 4 at w = 2, 7 at w = 3, and 5w - 8 from there on. *)
Theorem at_most_5w_less_8 : the_bound_5w_less_8.
Proof.
  intros r w F nonempty W I c M.
  pose proof (from_a_start r w 1 1 I c F W (deep_1 r F) M). pose proof (from_a_start r w 4 2 I c F W (deep_4 r F) M).
  enough (1 <= w)%nat by lia. destruct (nonempty I c M) as [x X]. eapply Nat.le_trans; [|apply (W x)]. unfold load.
  assert (in_load : In (I, c) (filter (fun a => holds (fst a) x) r)) by now apply filter_In. destruct filter; simpl; [easy|lia].
Qed.

Theorem at_most_5w : the_bound_5w.
Proof. intros r w F nonempty W I c M. pose proof (at_most_5w_less_8 r w F nonempty W I c M). cbv beta in *. lia. Qed.
