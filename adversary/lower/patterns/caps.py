"""The caps, drawn as `Cap.parse` reads them. Each is named for the colors that it adds, and the omega they cost."""

from adversary.lower.patterns.cap import Cap

_PLUS_1_FOR_1 = Cap.parse("""
    -
    #
""")

_PLUS_3_FOR_1 = Cap.parse("""
      -----
          -----
    ---       ---
    #   #   #   #
""")

_PLUS_5_FOR_2 = Cap.parse("""
      -------
            -------
        ---------
    ---         -----
    -----         ---
    #     #   #     #
""")

_PLUS_6_FOR_2 = Cap.parse("""
                    -----------
            ---------
        -------             -------
      -------                 -------
    -----         -------         -----
    ---       -----     -----       ---
    #     #     #     #   #     #     #
""")

_LEAN_PLUS_6_FOR_2 = Cap.parse("""
          -----
              -----
              -----
          -----
      -----       -----
      -----       -----
    ---     #   #     ---
    ---               ---
    #   #           #   #
""")

_PLUS_7_FOR_2 = Cap.parse("""
              ---------
                      ---------
          -----               -----
          -----               -----
      -----           -----       -----
      -----       -----           -----
    ---       -----       -----       ---
    ---     #   #   #   #   #   #     ---
    #   #                           #   #
""")

_PLUS_8_FOR_3 = Cap.parse("""
        -------
            -------
            -------
      -------
      ---------
    ---       -----
    -----         ---
    -----         ---
    #     #     #   #
""")

_PLUS_11_FOR_3 = Cap.parse("""
                                                              ---------------------------
                                -------------------------------
                  ---------------                                                     -------------------
                -----------------                                                       -------------------
          ---------                                         -----------                                 ---------
          ---------                             ---------------                                         ---------
      -----                   -------       -----                     -----       -------                       -----
      -----                   -------       -----                     -----       -----                   -----     ---
    ---         -------             ---------           -----             ---------         -----             -------
    ---     -----         -----         -----       -----         -----       -----             -----         -------
      -------         -----         -----       -----       -------       -----       -------       -------         ---
    #   #     #     #   #   #     #   #   #   #   #   #   #     #   #   #   #   #   #     #   #   #   #     #     #   #
""")

# Derived, not searched: every socket under a load of n is at depth 4n or deeper, so this cap can be nested forever.
# From the top outwards, blocks of 2, 3, 4 and 4 equal bricks each rest on the next, on one more brick, and on a socket.
_PLUS_4_FOR_1 = Cap.parse("""
                                -------
                          -------
                    -------           -------
                    -------           -------
              -------         #   #         -------
              -------                       -------
              -------                       -------
          -----           ---       ---           -----
          -----         #   #       #   #         -----
          -----                                   -----
          -----                                   -----
      -----         ---                   ---         -----
      -----       #   #                   #   #       -----
      -----                                           -----
      -----                                           -----
    ---       ---                               ---       ---
    #   #   #   #                               #   #   #   #
""")

# scripts/find_caps.py finds these, in this order.
SEARCHED = (
    _PLUS_1_FOR_1,
    _PLUS_3_FOR_1,
    _PLUS_5_FOR_2,
    _PLUS_6_FOR_2,
    _LEAN_PLUS_6_FOR_2,
    _PLUS_7_FOR_2,
    _PLUS_8_FOR_3,
    _PLUS_11_FOR_3,
)
CAPS = (*SEARCHED, _PLUS_4_FOR_1)
