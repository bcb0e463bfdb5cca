# A vehicle like VideoRay's Mission Specialist Defender: four vectored and three vertical M5 thrusters.
# The node and motor ids are the Defender's. The thrust curve is a cubic fitted to the M5 forces that the University
# of Florida's SubjuGator team measured. The geometry and physics are estimates from the vehicle's mass and size.
generator_type: user
controller_frequency: 50

thruster_ids:
  - fore_port
  - fore_starboard
  - aft_starboard
  - aft_port
  - vertical_fore_port
  - vertical_fore_starboard
  - vertical_aft

# roll, pitch, yaw, surge, sway, heave
control_allocation_matrix:
  fore_port: [0, 0, 0.2758, 0.7071, 0.7071, 0]
  fore_starboard: [0, 0, -0.2758, 0.7071, -0.7071, 0]
  aft_starboard: [0, 0, -0.2758, 0.7071, 0.7071, 0]
  aft_port: [0, 0, 0.2758, 0.7071, -0.7071, 0]
  vertical_fore_port: [0.15, 0.13, 0, 0, 0, -1]
  vertical_fore_starboard: [-0.15, 0.13, 0, 0, 0, -1]
  vertical_aft: [0, -0.26, 0, 0, 0, -1]

thruster_polynomials:
  fore_port: &curve [0, 132.1, 24.8, -47.9]
  fore_starboard: *curve
  aft_starboard: *curve
  aft_port: *curve
  vertical_fore_port: *curve
  vertical_fore_starboard: *curve
  vertical_aft: *curve

thruster_limits:
  fore_port: &limits {min: -60, max: 100}
  fore_starboard: *limits
  aft_starboard: *limits
  aft_port: *limits
  vertical_fore_port: *limits
  vertical_fore_starboard: *limits
  vertical_aft: *limits

control_modes:
  hold:
    z: {p: 90, i: 25, d: 80, i_min: -40, i_max: 40}
    roll: {p: 4, i: 3, d: 1.6, i_min: -6, i_max: 6}
    pitch: {p: 10, i: 6, d: 4.5, i_min: -12, i_max: 12}
    yaw: {p: 10, i: 5, d: 4.5, i_min: -12, i_max: 12}
  station:
    x: {p: 80, i: 30, d: 70, i_min: -120, i_max: 120}
    y: {p: 90, i: 35, d: 80, i_min: -120, i_max: 120}
    z: {p: 90, i: 25, d: 80, i_min: -40, i_max: 40}
    roll: {p: 4, i: 3, d: 1.6, i_min: -6, i_max: 6}
    pitch: {p: 10, i: 6, d: 4.5, i_min: -12, i_max: 12}
    yaw: {p: 10, i: 5, d: 4.5, i_min: -12, i_max: 12}
  velocity:
    surge: {p: 70, i: 90, d: 0, i_min: -150, i_max: 150}
    sway: {p: 80, i: 110, d: 0, i_min: -150, i_max: 150}
    heave: {p: 90, i: 120, d: 0, i_min: -120, i_max: 120}
    roll_rate: {p: 1.6, i: 4, d: 0, i_min: -8, i_max: 8}
    pitch_rate: {p: 4.5, i: 9, d: 0, i_min: -12, i_max: 12}
    yaw_rate: {p: 4.5, i: 7, d: 0, i_min: -15, i_max: 15}
  stabilized:
    roll: {p: 4, i: 3, d: 1.6, i_min: -6, i_max: 6}
    pitch: {p: 10, i: 6, d: 4.5, i_min: -12, i_max: 12}
    yaw: {p: 10, i: 5, d: 4.5, i_min: -12, i_max: 12}
  acro:
    roll: {p: 4, i: 3, d: 1.6, i_min: -6, i_max: 6}
    pitch: {p: 10, i: 6, d: 4.5, i_min: -12, i_max: 12}
    yaw: {p: 10, i: 5, d: 4.5, i_min: -12, i_max: 12}
  position:
    x: {p: 80, i: 30, d: 70, i_min: -120, i_max: 120}
    y: {p: 90, i: 35, d: 80, i_min: -120, i_max: 120}
    z: {p: 90, i: 25, d: 80, i_min: -40, i_max: 40}
    roll: {p: 4, i: 3, d: 1.6, i_min: -6, i_max: 6}
    pitch: {p: 10, i: 6, d: 4.5, i_min: -12, i_max: 12}
    yaw: {p: 10, i: 5, d: 4.5, i_min: -12, i_max: 12}
  kill: false

leadline:
  version: 1
  name: Defender-like
  driver: m5
  thrusters:
    fore_port: {node: 5, motor: 0, position: [0.25, -0.14, 0]}
    fore_starboard: {node: 6, motor: 1, position: [0.25, 0.14, 0]}
    aft_starboard: {node: 7, motor: 2, position: [-0.25, 0.14, 0]}
    aft_port: {node: 8, motor: 3, position: [-0.25, -0.14, 0]}
    vertical_fore_port: {node: 9, motor: 6, position: [0.13, -0.15, 0]}
    vertical_fore_starboard: {node: 10, motor: 4, position: [0.13, 0.15, 0]}
    vertical_aft: {node: 20, motor: 5, position: [-0.26, 0, 0]}
  light_nodes: [11, 12]
  max_depth: 300 # Ratings differ with the build. Put in your own vehicle's.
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
      roll: {law: cascade, inner: {p: 1.8, i: 12, i_min: -8, i_max: 8}}
      pitch: {law: cascade, inner: {p: 4.5, i: 20, i_min: -8, i_max: 8}}
      yaw: {law: cascade, inner: {p: 4.5, i: 8, i_min: -8, i_max: 8}}
    position:
      setpoints: stabilized
      x: {law: cascade}
      y: {law: cascade}
      z: {law: adaptive}
      roll: {law: cascade}
      pitch: {law: cascade}
      yaw: {law: adaptive}
  sticks:
    effort: {roll: 0.3, pitch: 0.3, yaw: 0.3}
  simulator:
    mass: 17.2
    inertia: [0.3, 0.8, 0.95]
    added_mass: [6, 14, 24, 0.2, 0.6, 0.45]
    linear_drag: [6, 12, 20, 0.4, 1, 0.6]
    quadratic_drag: [55, 110, 170, 0.8, 3.5, 3]
    net_buoyancy: 2
    buoyancy_height: 0.02
    dead_band: 0.05
    thrust_curve: steep
    astern_thrust: 0.6
    slew_rate: 2
    power_limit: 0.8
    munk: 1
    tether_drag: 5
    tether_arm: 0.35
    wave_amplitude: 0.05
    wave_period: 2
    compass_noise: 0.2
    compass_swing: 5
    compass_glitches: 0.5
