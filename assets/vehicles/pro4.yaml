# VideoRay PRO4: two horizontal thrusters and one vertical.
# VideoRay publishes no model of it. The forces and the physics below are estimates, and the gains were tuned on
# the simulator, never on a real vehicle.
generator_type: user
controller_frequency: 100
enabled: false

thruster_ids: [port, starboard, vertical]

# roll, pitch, yaw, surge, sway, heave
control_allocation_matrix:
  port: [0, 0, 0.1, 1, 0, 0]
  starboard: [0, 0, -0.1, 1, 0, 0]
  # A positive command is assumed to push the vehicle up.
  vertical: [0, 0, 0, 0, 0, -1]

thruster_polynomials:
  port: [0, 45]
  starboard: [0, 45]
  vertical: [0, 25]

thruster_limits:
  port: {min: -45, max: 45}
  starboard: {min: -45, max: 45}
  vertical: {min: -25, max: 25}

control_modes:
  hold:
    yaw: {p: 2, i: 1.5, d: 0.5, i_min: -1.5, i_max: 1.5}
    z: {p: 36, i: 5, d: 22, i_min: -22, i_max: 22}
  rate:
    yaw_rate: {p: 0.35, i: 0.6, d: 0, i_min: -2, i_max: 2}
    heave: {p: 25, i: 25, d: 0, i_min: -15, i_max: 15}
  # These need a DVL.
  cruise:
    yaw: {p: 2, i: 1.5, d: 0.5, i_min: -1.5, i_max: 1.5}
    z: {p: 36, i: 5, d: 22, i_min: -22, i_max: 22}
    surge: {p: 15, i: 12, d: 0, i_min: -50, i_max: 50}
  kill: false

leadline:
  version: 1
  name: PRO4
  driver: pro4
  max_depth: 305
  thrusters:
    port: {position: [-0.12, -0.1, 0]}
    starboard: {position: [-0.12, 0.1, 0]}
  holds: {heading: hold, depth: hold, cruise: cruise}
  aux_mode: hold
  modes:
    hold:
      yaw: {law: adaptive, feedforward: 0.12}
      z: {law: adaptive, feedforward: 8}
    cruise:
      yaw: {law: adaptive}
      z: {law: adaptive}
  sticks:
    effort: {yaw: 0.6}
    max_rate: {yaw: 2}
  simulator:
    mass: 6.1
    inertia: [0.06, 0.1, 0.114]
    # surge, sway, heave, roll, pitch, yaw
    added_mass: [1.94, 6.05, 3.95, 0.01, 0.02, 0.012]
    linear_drag: [0.95, 5.87, 3.7, 0.15, 0.2, 0.023]
    # With the tether's, the surge figure makes full thrust give the rated 4.2 knots.
    quadratic_drag: [13.8, 30.73, 26.36, 0.2, 0.3, 0.45]
    net_buoyancy: 0.3
    buoyancy_height: 0.03
    thruster_lag: 0.1
    delay: 0.02
    tether_torque: 0.03
    dead_band: 0.05
    thrust_curve: 0.7
    astern_thrust: 0.6
    slew_rate: 2
    power_limit: 0.8
    munk: 1
    tether_drag: 5
    tether_arm: 0.18
    wave_amplitude: 0.05
    wave_period: 2
    compass_noise: 0.2
    compass_swing: 5
    compass_glitches: 0.5
