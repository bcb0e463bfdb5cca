import * as z from 'zod';

const model = z.object({
  gain: z.number().positive(),
  linearDrag: z.number(),
  quadraticDrag: z.number(),
  bias: z.number(),
  lag: z.number(),
  delay: z.number(),
  parameters: z
    .record(z.string().max(300), z.number())
    .refine((parameters) => Object.keys(parameters).length <= 200, 'a model has at most 200 parameters')
    .optional(),
});
const models = z.object({ yaw: model, z: model }).partial().optional();

/** What has been learned of one vehicle. What the simulator teaches must not become the real vehicle's first guess. */
export const learningSchema = z.object({ simulator: models, vehicle: models });
export type Learning = z.output<typeof learningSchema>;
