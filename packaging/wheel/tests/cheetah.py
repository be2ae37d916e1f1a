"""A Gymnasium script that knows nothing of Gouraud."""

import os

import gymnasium

environment = gymnasium.make("HalfCheetah-v5", render_mode="rgb_array", width=160, height=120)
environment.reset(seed=int(os.environ.get("SEED", "1")))
environment.action_space.seed(int(os.environ.get("SEED", "1")))
while True:
    environment.step(environment.action_space.sample())
    environment.render()
