export { PredictView as default } from '../../views/predict.tsx';

export const metadata = { title: 'Prediction' };
