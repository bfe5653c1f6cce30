/** What the GPU keeps at each index of a swarm. The slot is -1 where a member has been removed. The gait is as in `Gait`. */
export const MEMBER = /* wgsl */ `struct Member { slot: i32, yaw: f32, gait: f32 }`;
export const MEMBER_WORDS = 3;
