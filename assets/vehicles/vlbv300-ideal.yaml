# The ideal plant for Osler and Sands' experiment (Appl. Sci. 2022, 12, 2810): exact angle and rate, no lag, no
# rounding. They do not publish their plant; this one is a public Gazebo model of the SeaBotix vLBV300.
generator_type: user
controller_frequency: 50

thruster_ids:
  - fore_port
  - fore_starboard
  - aft_starboard
  - aft_port
  - vertical_port
  - vertical_starboard

# roll, pitch, yaw, surge, sway, heave
control_allocation_matrix:
  fore_port: [0, 0, 0.2503, 0.7071, 0.7071, 0]
  fore_starboard: [0, 0, -0.2503, 0.7071, -0.7071, 0]
  aft_starboard: [0, 0, -0.2503, 0.7071, 0.7071, 0]
  aft_port: [0, 0, 0.2503, 0.7071, -0.7071, 0]
  vertical_port: [0.1039, 0, 0, 0, 0.5, -0.866]
  vertical_starboard: [-0.1039, 0, 0, 0, -0.5, -0.866]

thruster_polynomials:
  fore_port: &curve [0, 100]
  fore_starboard: *curve
  aft_starboard: *curve
  aft_port: *curve
  vertical_port: *curve
  vertical_starboard: *curve

thruster_limits:
  fore_port: &limits {min: -100, max: 100}
  fore_starboard: *limits
  aft_starboard: *limits
  aft_port: *limits
  vertical_port: *limits
  vertical_starboard: *limits

control_modes:
  hold:
    yaw: {p: 40, i: 10, d: 22, i_min: -20, i_max: 20}
    z: {p: 100, i: 20, d: 100, i_min: -40, i_max: 40}
  kill: false

leadline:
  version: 1
  name: Ideal vLBV300
  driver: m5
  thrusters:
    fore_port: {position: [0.279, -0.075, 0]}
    fore_starboard: {position: [0.279, 0.075, 0]}
    aft_starboard: {position: [-0.279, 0.075, 0]}
    aft_port: {position: [-0.279, -0.075, 0]}
    vertical_port: {position: [0, -0.12, 0]}
    vertical_starboard: {position: [0, 0.12, 0]}
  modes:
    hold:
      yaw: {law: dai}
  estimator:
    # The paper's R = 0.001 and Q = diag(1, 1, 1000), turned from degrees into radians.
    attitude: {noise: 0.000552, rate_noise: 0.000552, step_variance: [0.0003046, 0.0003046, 0.3046]}
  simulator:
    mass: 22.2
    inertia: [0.75, 1.4, 1.6]
    added_mass: [8.1, 12.69, 38.02, 5.56, 8.75, 2.33]
    linear_drag: [3.4, 4.6, 52.9, 4.5, 8, 2.7]
    quadratic_drag: [34.4, 65.9, 132.3, 11.4, 20, 13.5]
    net_buoyancy: 0
    buoyancy_height: 0.05
    thruster_lag: 0
    delay: 0
    tether_torque: 0
    ideal_sensors: true
