(* Joins the two bounds on any length, and proves all that FirstFit.v states. *)

Require Import Reals Lra Lia List.
Require Import FirstFit Intervals Center Tight Columns Caps.
Import ListNotations.
Open Scope R_scope.

Theorem the_ratio_is_5 : five_is_the_ratio.
Proof.
  intros ratio. split.
  - intros ? r w F nonempty W I c M. pose proof (le_INR _ _ (at_most_5w r w F nonempty W I c M)) as B.
    rewrite mult_INR in B. simpl in B. pose proof (pos_INR w). nra.
  - intros bound. apply Rnot_lt_le. intros (w & H)%reaches_nearly_5w. destruct (H w (le_n _)) as (r & F & C & W & I & c & M & more).
    apply (Rlt_not_le _ _ more), (bound r w F) with I; auto. intros J d ?%C%closed_has. eexists. eassumption.
Qed.

Theorem all_is_proved : FirstFit.everything.
Proof.
  exact (conj at_most_2w (conj reaches_2w (conj bounded_lengths (conj unit_with_any_ends (conj closed_up_to_k_less_a_half
    (conj at_most_5w_less_8 (conj at_most_5w (conj reaches_nearly_5w the_ratio_is_5)))))))).
Qed.
