# A simulated frame that can fly all twelve degrees of freedom.
# Its geometry and physics are the BlueROV2 Heavy's (von Benzon et al., 2022), read from public transcriptions.
generator_type: user
controller_frequency: 50

thruster_ids:
  - fore_port
  - fore_starboard
  - aft_starboard
  - aft_port
  - vertical_fore_port
  - vertical_fore_starboard
  - vertical_aft_starboard
  - vertical_aft_port

# roll, pitch, yaw, surge, sway, heave
control_allocation_matrix:
  fore_port: [-0.0601, 0.0601, 0.1888, 0.7071, 0.7071, 0]
  fore_starboard: [0.0601, 0.0601, -0.1888, 0.7071, -0.7071, 0]
  aft_starboard: [-0.0601, 0.0601, -0.1888, 0.7071, 0.7071, 0]
  aft_port: [0.0601, 0.0601, 0.1888, 0.7071, -0.7071, 0]
  vertical_fore_port: [0.218, 0.12, 0, 0, 0, -1]
  vertical_fore_starboard: [-0.218, 0.12, 0, 0, 0, -1]
  vertical_aft_starboard: [-0.218, -0.12, 0, 0, 0, -1]
  vertical_aft_port: [0.218, -0.12, 0, 0, 0, -1]

thruster_polynomials:
  fore_port: &curve [0, 20, 0, 25]
  fore_starboard: *curve
  aft_starboard: *curve
  aft_port: *curve
  vertical_fore_port: *curve
  vertical_fore_starboard: *curve
  vertical_aft_starboard: *curve
  vertical_aft_port: *curve

thruster_limits:
  fore_port: &limits {min: -40, max: 40}
  fore_starboard: *limits
  aft_starboard: *limits
  aft_port: *limits
  vertical_fore_port: *limits
  vertical_fore_starboard: *limits
  vertical_aft_starboard: *limits
  vertical_aft_port: *limits

control_modes:
  hold:
    z: {p: 110, i: 30, d: 75, i_min: -30, i_max: 30}
    roll: {p: 4, i: 3, d: 1.6, i_min: -6, i_max: 6}
    pitch: {p: 3.5, i: 2.5, d: 1.3, i_min: -5, i_max: 5}
    yaw: {p: 4, i: 2, d: 2, i_min: -5, i_max: 5}
  station:
    x: {p: 60, i: 20, d: 55, i_min: -70, i_max: 70}
    y: {p: 60, i: 20, d: 55, i_min: -80, i_max: 80}
    z: {p: 110, i: 30, d: 75, i_min: -30, i_max: 30}
    roll: {p: 4, i: 3, d: 1.6, i_min: -6, i_max: 6}
    pitch: {p: 3.5, i: 2.5, d: 1.3, i_min: -5, i_max: 5}
    yaw: {p: 4, i: 2, d: 2, i_min: -5, i_max: 5}
  velocity:
    surge: {p: 70, i: 110, d: 0, i_min: -90, i_max: 90}
    sway: {p: 70, i: 110, d: 0, i_min: -90, i_max: 90}
    heave: {p: 80, i: 110, d: 0, i_min: -90, i_max: 90}
    roll_rate: {p: 1.6, i: 4, d: 0, i_min: -6, i_max: 6}
    pitch_rate: {p: 1.3, i: 4, d: 0, i_min: -5, i_max: 5}
    yaw_rate: {p: 2, i: 3, d: 0, i_min: -6, i_max: 6}
  stabilized:
    roll: {p: 4, i: 3, d: 1.6, i_min: -6, i_max: 6}
    pitch: {p: 3.5, i: 2.5, d: 1.3, i_min: -5, i_max: 5}
    yaw: {p: 4, i: 2, d: 2, i_min: -5, i_max: 5}
  acro:
    roll: {p: 4, i: 3, d: 1.6, i_min: -6, i_max: 6}
    pitch: {p: 3.5, i: 2.5, d: 1.3, i_min: -5, i_max: 5}
    yaw: {p: 4, i: 2, d: 2, i_min: -5, i_max: 5}
  position:
    x: {p: 60, i: 20, d: 55, i_min: -70, i_max: 70}
    y: {p: 60, i: 20, d: 55, i_min: -80, i_max: 80}
    z: {p: 110, i: 30, d: 75, i_min: -30, i_max: 30}
    roll: {p: 4, i: 3, d: 1.6, i_min: -6, i_max: 6}
    pitch: {p: 3.5, i: 2.5, d: 1.3, i_min: -5, i_max: 5}
    yaw: {p: 4, i: 2, d: 2, i_min: -5, i_max: 5}
  kill: false

leadline:
  version: 1
  name: Eight-thruster frame
  driver: m5
  thrusters:
    fore_port: {position: [0.156, -0.111, 0.085]}
    fore_starboard: {position: [0.156, 0.111, 0.085]}
    aft_starboard: {position: [-0.156, 0.111, 0.085]}
    aft_port: {position: [-0.156, -0.111, 0.085]}
    vertical_fore_port: {position: [0.12, -0.218, 0]}
    vertical_fore_starboard: {position: [0.12, 0.218, 0]}
    vertical_aft_starboard: {position: [-0.12, 0.218, 0]}
    vertical_aft_port: {position: [-0.12, -0.218, 0]}
  light_nodes: [61]
  max_depth: 300 # Put in your own vehicle's rating.
  holds: {heading: hold, depth: hold, station: station, cruise: velocity}
  aux_mode: station
  modes:
    hold:
      yaw: {law: adaptive}
      z: {law: adaptive}
    station:
      yaw: {law: adaptive}
      z: {law: adaptive}
    stabilized:
      setpoints: stabilized
      roll: {law: cascade}
      pitch: {law: cascade}
      yaw: {law: adaptive}
    acro:
      setpoints: acro
      # Holding a rate against the righting moment takes more integral than holding an angle.
      roll: {law: cascade, inner: {p: 1.8, i: 10, i_min: -8, i_max: 8}}
      pitch: {law: cascade, inner: {p: 1.5, i: 8, i_min: -8, i_max: 8}}
      yaw: {law: cascade, inner: {p: 2, i: 4, i_min: -8, i_max: 8}}
    position:
      setpoints: stabilized
      x: {law: cascade}
      y: {law: cascade}
      z: {law: adaptive}
      roll: {law: cascade}
      pitch: {law: cascade}
      yaw: {law: adaptive}
  simulator:
    mass: 13.5
    inertia: [0.26, 0.23, 0.37]
    added_mass: [6.36, 7.12, 18.68, 0.189, 0.135, 0.222]
    linear_drag: [13.7, 0, 33, 0, 0.8, 0]
    quadratic_drag: [141, 217, 190, 1.19, 0.47, 1.5]
    net_buoyancy: 2.3
    buoyancy_height: 0.01
    dead_band: 0.05
    thrust_curve: 0.7
    astern_thrust: 0.6
    slew_rate: 2
    power_limit: 0.8
    munk: 1
    tether_drag: 5
    tether_arm: 0.23
    wave_amplitude: 0.05
    wave_period: 2
    compass_noise: 0.2
    compass_swing: 5
    compass_glitches: 0.5
