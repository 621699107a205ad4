def strategy_scene():
    pass
