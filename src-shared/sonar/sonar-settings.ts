import * as z from 'zod';

export const sonarSettingsSchema = z.object({
  range: z.number().min(1).max(100).default(10),
  gain: z.number().min(0).max(1).default(0.5),
  sector: z.number().min(10).max(360).default(360),
  frequency: z.enum(['low', 'high']).default('low'),
  /** With none, it is the head's own or the water's usual. */
  soundSpeed: z.number().min(1350).max(1650).nullable().default(null),
  palette: z.enum(['auto', 'amber', 'grey', 'sunlight']).default('auto'),
  warnWithin: z.number().min(0.5).max(100).nullable().default(null),
  onChart: z.boolean().default(true),
});
export type SonarSettings = z.output<typeof sonarSettingsSchema>;
